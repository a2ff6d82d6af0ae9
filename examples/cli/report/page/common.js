// What every section is made of. All text enters the page as text nodes, so no name can become markup.

/** @type {(parent: Element, tag: string, style?: string, ...content: (Node | string)[]) => HTMLElement} */
function add(parent, tag, style = "", ...content) {
    const element = parent.appendChild(document.createElement(tag));
    if (style) element.className = style;
    element.append(...content);
    return element;
}

/**
 * `hint` says how to use it, and is not printed.
 * @type {(parent: Element, part: Part | null, title: string, explanation: string, hint?: string) => HTMLElement}
 */
function addSection(parent, part, title, explanation, hint = "") {
    const section = add(parent, "section");
    add(section, "h2", "", part?.asset && report.parts.length > 1 ? `${title}: ${visible(part.asset)}` : title);
    add(add(section, "p", "faint", explanation), "span", "on-screen", hint && ` ${hint}`);
    return section;
}

/** @type {(parent: Element, text: string, act: () => void) => HTMLElement} */
function addButton(parent, text, act) {
    const button = add(parent, "button", "", text);
    button.onclick = act;
    return button;
}

/**
 * Its word comes from the style sheet, so that it is no part of what a reader selects beside it.
 * @type {(parent: Element, word: string, description: string, act: () => void) => void}
 */
function addSmallButton(parent, word, description, act) {
    const button = addButton(parent, "", act);
    button.className = "small";
    button.dataset.word = word;
    button.ariaLabel = description;
}

/** @type {(text: string, what: string) => Promise<void>} */
async function copy(text, what) {
    const status = /** @type {HTMLElement} */ (document.getElementById("status"));
    try {
        await navigator.clipboard.writeText(text);
        status.textContent = `Copied ${what}`;
    } catch {
        status.textContent = "This browser does not let the page copy";
    }
    setTimeout(() => status.replaceChildren(), 2500);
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

/** @type {(band: number, ...content: (Node | string)[]) => HTMLElement} */
function withSwatch(band, ...content) {
    const cell = document.createElement("span");
    cell.className = "with-swatch";
    const swatch = d3.create("svg").attr("class", "swatch");
    swatch.append("rect").attr("width", 16).attr("height", 16).attr("fill", fillOf(band));
    cell.append(swatch.node(), ...content);
    return cell;
}

/**
 * An address may break anywhere, and a name only between its words.
 * @type {(parent: Element, text: string, style?: string) => HTMLElement}
 */
const addName = (parent, text, style = "") => add(parent, "bdi", /\S{21}/.test(text) ? `${style} long` : style, visible(text));

/** @type {(party: Party) => HTMLElement} */
function partyCell(party) {
    const meanings = { other: "not among the origins asked about", unknown: "forgotten: it could be any origin, a listed one too" };
    const cell = document.createElement("span");
    const { name, label, kind } = party;
    if (name === null) {
        add(cell, "em", "", kind);
        add(cell, "span", "id", meanings[kind === "other" ? kind : "unknown"]);
        return cell;
    }
    addName(cell, label ?? name);
    if (kind !== "vertex" || party.terminal) add(cell, "span", "tag").dataset.word = party.terminal ? "terminal" : kind;
    const last = label ? add(cell, "span", name.length > 12 ? "id" : "id short") : cell;
    if (label) addName(last, name);
    if (/\S{13}/.test(name)) addSmallButton(last, "copy", `Copy ${visible(name)}`, () => copy(name, visible(name)));
    return cell;
}
