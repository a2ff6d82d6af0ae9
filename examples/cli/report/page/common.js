// What every section is made of. All text enters the page as text nodes, so no name can become markup.

/** @type {ReportData} */
const report = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** @type {(parent: Element, tag: string, style?: string, ...content: (Node | string)[]) => HTMLElement} */
function add(parent, tag, style = "", ...content) {
    const element = parent.appendChild(document.createElement(tag));
    if (style) element.className = style;
    element.append(...content);
    return element;
}

/** @type {(parent: Element, title: string, explanation: string) => HTMLElement} */
function addSection(parent, title, explanation) {
    const section = add(parent, "section");
    add(section, "h2", "", title);
    add(section, "p", "faint", explanation);
    return section;
}

/**
 * With its thousands set apart.
 * @type {(amount: string | number) => string}
 */
const amountText = amount => String(amount).replace(/^\d{5,}/, whole => whole.replace(/\B(?=(\d{3})+$)/g, "\u202F"));

/**
 * For an axis or a diagram.
 * @type {(amount: string | number) => string}
 */
const roughText = amount =>
    Math.abs(+amount) >= 1e15 || Math.abs(+amount) < 1000 ? d3.format(".3~g")(amount) : d3.format(".3~s")(amount).replace("G", "B");

/** @type {(share: number) => string} */
const shareText = share => (share > 0 && share < 0.0005 ? "<0.1%" : d3.format(".1%")(share || 0));

/** @type {(count: number, one: string, many?: string) => string} */
const counted = (count, one, many = `${one}s`) => `${amountText(count)} ${count === 1 ? one : many}`;

/** @type {(time: string) => string} */
const timeText = time => time.replace("T", " ");

/**
 * A date with no offset is drawn as it is written.
 * @type {(time: string) => number}
 */
const timeValue = time => (report.dated ? Date.parse(time.endsWith("Z") ? time : `${time}Z`) : +time);

/**
 * Characters that control or turn the text are shown as escapes.
 * @type {(text: string) => string}
 */
const visible = text =>
    text.replace(/[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, c => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** @type {(party: Party) => string} */
const titleOf = party => visible(party.label ?? party.name ?? party.kind);

/** @type {(party: Party) => string} */
const fullTitleOf = party => (party.label && party.name ? `${visible(party.label)} (${visible(party.name)})` : titleOf(party));

/** @type {(text: string, most: number) => string} */
function shortened(text, most) {
    const characters = [...text];
    return characters.length <= most ? text : `${characters.slice(0, most - 5).join("")}\u2026${characters.slice(-4).join("")}`;
}

/** @type {(a: Party, b: Party) => boolean} */
const isSameParty = (a, b) => a.kind === b.kind && a.name === b.name;

/** Okabe and Ito's colours, which stay apart in colour blindness, each with a hatching for print. Then two greys. */
const bandStyles = [
    ["#0072b2", ""], ["#e69f00", "M0,8L8,0"], ["#009e73", "M0,0L8,8"], ["#cc79a7", "M0,4H8"], ["#56b4e9", "M4,0V8"],
    ["#d55e00", "M0,0L8,8M0,8L8,0"], ["#f0e442", "M0,4H8M4,0V8"], ["#c3c9cf", ""], ["#4b525a", "M3,4H5"],
];
const restBand = 7;
const unknownBand = 8;

/** @type {(band: number) => string} */
const fillOf = band => `url(#band-${band})`;

/** @type {(parent: Element) => void} */
function addPatterns(parent) {
    const holder = d3.select(parent).append("svg").attr("width", 0).attr("height", 0).style("position", "absolute");
    bandStyles.forEach(([colour, hatching], band) => {
        const pattern = holder.append("pattern").attr("id", `band-${band}`).attr("width", 8).attr("height", 8)
            .attr("patternUnits", "userSpaceOnUse");
        pattern.append("rect").attr("width", 8).attr("height", 8).attr("fill", colour);
        pattern.append("path").attr("d", hatching).attr("stroke", band === 6 ? "#0006" : "#fff9");
    });
    holder.append("marker").attr("id", "arrow").attr("markerUnits", "userSpaceOnUse").attr("orient", "auto")
        .attr("markerWidth", 10).attr("markerHeight", 12).attr("refX", 1).attr("refY", 6)
        .append("path").attr("d", "M0,0L10,6L0,12Z").attr("fill", "#12395b");
}

/** @type {(part: Part, party: Party) => number} */
function bandOf(part, party) {
    const band = part.timeline.parties.findIndex(main => isSameParty(main, party));
    if (band >= 0) return band;
    return party.kind === "unknown" ? unknownBand : restBand;
}

/** @type {(band: number, ...content: (Node | string)[]) => DocumentFragment} */
function withSwatch(band, ...content) {
    const cell = document.createDocumentFragment();
    const swatch = d3.create("svg").attr("class", "swatch");
    swatch.append("rect").attr("width", 16).attr("height", 16).attr("fill", fillOf(band));
    cell.append(swatch.node(), ...content);
    return cell;
}

/** @type {(party: Party) => HTMLElement} */
function partyCell(party) {
    const meanings = { other: "not among the origins asked about", unknown: "forgotten: it could be any origin, a listed one too" };
    const cell = document.createElement("span");
    add(cell, party.name === null ? "em" : "bdi", "", titleOf(party));
    if (party.kind === "mark" || party.kind === "group") add(cell, "span", "tag", party.kind);
    if (party.terminal) add(cell, "span", "tag", "terminal");
    if (party.kind === "other" || party.kind === "unknown") add(cell, "span", "id", meanings[party.kind]);
    if (party.label && party.name) add(cell, "span", party.name.length > 12 ? "id" : "id short", visible(party.name));
    return cell;
}

/**
 * A column that has a key sorts on a click. Past `first` rows, a button shows the others.
 * @type {<Row>(parent: Element, columns: Column<Row>[], rows: Row[], first?: number) => HTMLTableElement}
 */
function addTable(parent, columns, rows, first = Infinity) {
    const table = /** @type {HTMLTableElement} */ (add(add(parent, "div", "scroll"), "table"));
    const head = table.createTHead().insertRow();
    const body = table.createTBody();
    const sorted = [...rows];
    const fill = () => {
        body.replaceChildren();
        for (const row of sorted.slice(0, first)) {
            const line = body.insertRow();
            for (const column of columns) add(line, "td", column.style, column.cell(row));
        }
    };
    for (const { title, style, key } of columns) {
        const heading = add(head, "th", style, key ? "" : title);
        if (!key) continue;
        add(heading, "button", "", title).onclick = () => {
            const before = heading.getAttribute("aria-sort") ?? (style === "number" ? "ascending" : "descending");
            const order = before === "ascending" ? "descending" : "ascending";
            for (const other of Array.from(head.cells)) other.removeAttribute("aria-sort");
            heading.setAttribute("aria-sort", order);
            sorted.sort((a, b) => d3[order](key(a), key(b)));
            fill();
        };
    }
    if (rows.length > first) {
        const more = add(parent, "p", "faint", `The first ${first} of ${rows.length} rows. `);
        add(more, "button", "on-screen", "Show all").onclick = () => {
            first = Infinity;
            more.remove();
            fill();
        };
    }
    fill();
    return table;
}
