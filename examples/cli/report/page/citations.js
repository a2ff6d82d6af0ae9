// The rows of the input that carried some quantity: as a table, and as CSV.

/** @typedef {InputRow & { traced: string, asset: string | null }} Citation */

/** @type {(routes: Routes, view: View) => Citation[]} */
const citationsOf = ({ rows, nodes }, view) =>
    view.citations.map(([row, traced]) => ({ ...rows[row], traced, asset: assetBetween(nodes, rows[row]) }));

/**
 * The indexes and titles of the input's own columns that some row fills.
 * @type {(citations: Citation[]) => [number, string][]}
 */
const shownColumns = citations =>
    [...(report.shown.length > 0 ? report.shown : ["reference"]).entries()].filter(([i]) => citations.some(row => row.shown[i]));

/**
 * A spreadsheet runs no text that starts with an apostrophe.
 * @type {(text: string) => string}
 */
function csvField(text) {
    const safe = visible(/^[=+\-@]/.test(text) && !/^-\d+(\.\d+)?$/.test(text) ? `'${text}` : text);
    return /[",;]/.test(safe) ? `"${safe.replace(/"/g, '""')}"` : safe;
}

/**
 * With names and times as the input has them. A leg of a transaction has one empty end.
 * @type {(nodes: GraphNode[], citations: Citation[]) => string}
 */
function csvOf(nodes, citations) {
    /** @type {(node: GraphNode) => string[]} */
    const end = node => ("party" in node ? [node.party.name ?? "", node.party.label ?? ""] : ["", ""]);
    const shown = shownColumns(citations);
    const header = ["file", "line", "time", "source", "source_label", "destination", "destination_label", "asset", "quantity", "traced"];
    const lines = citations.map(row => [row.file, String(row.line), row.time, ...end(nodes[row.from]), ...end(nodes[row.to]),
        row.asset ?? report.unit ?? "", row.quantity, row.traced, ...shown.map(([i]) => row.shown[i])]);
    return [[...header, ...shown.map(([, title]) => (header.includes(title) ? `input_${title}` : title))], ...lines]
        .map(fields => `${fields.map(csvField).join(",")}\r\n`).join("");
}

/** @type {(text: string, name: string) => void} */
function download(text, name) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob(["\uFEFF", text], { type: "text/csv" })); // Excel needs the mark to read UTF-8.
    link.download = name;
    link.click();
}

/** @type {(parent: Element, nodes: GraphNode[], citations: Citation[]) => void} */
function addCitations(parent, nodes, citations) {
    const controls = add(parent, "div", "controls");
    addButton(controls, "Copy as CSV", () => copy(csvOf(nodes, citations), counted(citations.length, "row")));
    addButton(controls, "Download as CSV", () => download(csvOf(nodes, citations), "rows.csv"));

    /** @type {(node: GraphNode) => Node} */
    const endCell = node => ("party" in node ? partyCell(node.party) : add(document.createElement("span"), "em", "", node.event));
    const hasFiles = new Set(citations.map(row => row.file)).size > 1;
    const hasAssets = new Set(citations.map(row => row.asset)).size > 1;
    /** @type {(title: string) => string} */
    const amountTitle = title => (hasAssets ? title : headingWithUnit(title, citations[0].asset));
    /** @type {(title: string, text: (row: Citation) => string) => Column<Citation>} */
    const textColumn = (title, text) => ({ title, style: "text", cell: row => addName(document.createElement("span"), text(row)) });
    /** @type {Column<Citation>[]} */
    const columns = [
        ...(hasFiles ? [textColumn("File", row => row.file)] : []),
        { title: "Line", style: "number", cell: row => String(row.line) },
        { title: "Time", style: "time", cell: row => timeText(row.time), key: row => timeValue(row.time) },
        { title: "From", style: "name", cell: row => endCell(nodes[row.from]) },
        { title: "To", style: "name", cell: row => endCell(nodes[row.to]) },
        ...(hasAssets ? [{ title: "Asset", cell: /** @param {Citation} row */ row => unitOf(row.asset) }] : []),
        { title: amountTitle("Quantity"), style: "number", cell: row => amountText(row.quantity) },
        { title: amountTitle("Traced"), style: "number", cell: row => amountText(row.traced), key: row => +row.traced },
        ...shownColumns(citations).map(([i, title]) => textColumn(capitalised(visible(title)), row => row.shown[i])),
    ];
    addTable(parent, columns, citations, 8).classList.add("stacking");
    if (!hasFiles) add(parent, "p", "faint", `The lines are those of ${visible(citations[0].file)}.`);
}
