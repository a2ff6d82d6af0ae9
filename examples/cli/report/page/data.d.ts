// What the program writes into the page. Amounts and times are strings, so that they keep all their digits.

/** D3 comes without type declarations. */
declare const d3: any;

interface Party {
    name: string | null;
    label: string | null;
    kind: "vertex" | "group" | "mark" | "other" | "unknown";
    terminal: boolean;
}

/** What some parties hold together, and the least and the most that they would under any policy, if that is known. */
interface Subtotal { count: number; held: string; least: string | null; most: string | null }

/** The last four have each party once. */
interface Finding {
    all: Subtotal;
    terminal: Subtotal;
    labelled: Subtotal;
    labels: { label: string; subtotal: Subtotal }[];
    other_labels: Subtotal;
    parties: { party: Party; subtotal: Subtotal }[];
    other_parties: Subtotal;
}

/** A row's amounts are what is held, what was received, and then what is held under each policy. */
interface Parties {
    policies: string[];
    rows: { party: Party; amounts: string[] }[];
    unlisted: number;
    rest: string[];
    wholes: string[];
    agreed: number;
    finding: Finding;
}

/** A point has a band for each party, and then for the rest and for what is unknown. */
interface Timeline {
    parties: Party[];
    changes: number;
    points: { time: string; whole: string; bands: string[] }[];
}

/** A vertex's holding of one asset, or a transaction. */
type GraphNode = { party: Party; asset: string | null } | { event: "transaction" | "swap" | "transfer in transit" | "opening balance"; time: string };

/** Here and below, `from`, `to` and `node` are indexes of nodes. */
interface Arrow { from: number; to: number; quantity: string; rows: number }

/** The arrows of a box that are not drawn. They have no quantity if they may differ in asset. */
interface More { count: number; quantity: string | null }

interface Box { node: number; in: More; out: More }
interface InputRow { file: string; line: number; time: string; from: number; to: number; quantity: string; shown: string[] }

/** The routes of one party's part, or of all. A citation is the index of a row, and how much of that row is traced. */
interface View {
    party: Party | null;
    all_arrows: number;
    all_rows: number;
    arrows: Arrow[];
    boxes: Box[];
    citations: [number, string][];
}

interface Routes { as_of: string | null; views: View[]; rows: InputRow[]; nodes: GraphNode[] }

interface Alert { time: string; party: Party; balance: string; origins: number; largest: Party | null; unknown: string }
interface Alerts { threshold: string; anywhere: number; on_routes: number; dots: Alert[] }

/** One asset's. */
interface Part {
    asset: string | null;
    subject: Party;
    parties: Parties;
    timeline: Timeline;
    routes: Routes;
    alerts: Alerts | null;
    remarks: string[];
}

interface ReportData {
    forward: boolean;
    policy: string;
    dated: boolean;
    at: string | null;
    /** What numeric times seem to count since 1970. */
    time_unit: "s" | "ms" | "us" | "ns" | null;
    /** Of amounts that have no asset. */
    unit: string | null;
    /** Of --decimals. */
    shift: number;
    amount_columns: string[];
    /** The columns of --show. With none, a row shows its hash or reference. */
    shown: string[];
    parts: Part[];
    assets_left_out: number;
    command: string;
    version: string;
    files: { name: string; sha256: string }[];
    warnings: string[];
}

/** A place in the flow diagram, for a node or for an arrow that passes. */
interface Slot { layer: number; size: number; offset: number; neighbours: Slot[] }

interface Column<Row> {
    title: string;
    cell: (row: Row) => Node | string;
    style?: "name" | "number" | "time" | "text" | "on-screen";
    key?: (row: Row) => number | string;
}
