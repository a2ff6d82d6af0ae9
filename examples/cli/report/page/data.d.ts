// What the program writes into the page. Amounts and times are strings, so that they keep all their digits.

/** D3 comes without type declarations. */
declare const d3: any;

interface Party {
    name: string | null;
    label: string | null;
    kind: "vertex" | "group" | "mark" | "other" | "unknown";
    terminal: boolean;
}

/** A row's amounts are what is held, what was received, and then what is held under each policy. */
interface Parties {
    policies: string[];
    rows: { party: Party; amounts: string[] }[];
    unlisted: number;
    rest: string[];
    wholes: string[];
    agreed: number;
}

/** A point has a band for each party, and then for the rest and for what is unknown. */
interface Timeline {
    parties: Party[];
    changes: number;
    points: { time: string; whole: string; bands: string[] }[];
}

/** `from` and `to` are indexes of stops, and `lots` of lots. */
interface Edge { from: number; to: number; quantity: string; lots: number[] }

interface Lot {
    origin: Party;
    holder: number;
    quantity: string;
    hops: { number: number; from: number; to: number; time: string }[];
}

interface Routes {
    policy: string;
    as_of: string | null;
    all_edges: number;
    roots: number[];
    edges: Edge[];
    lots: Lot[];
    stops: Party[];
}

interface Alert { time: string; party: Party; balance: string; origins: number; largest: Party | null; unknown: string }
interface Alerts { threshold: string; count: number; dots: Alert[] }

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
    parts: Part[];
    command: string;
    version: string;
    files: { name: string; sha256: string }[];
    warnings: string[];
}

/** A place in the flow diagram, for a stop or for an edge that passes. */
interface Slot { layer: number; size: number; offset: number; neighbours: Slot[] }

interface Column<Row> {
    title: string;
    cell: (row: Row) => Node | string;
    style?: "name" | "number" | "time";
    key?: (row: Row) => number | string;
}
