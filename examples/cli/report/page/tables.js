// Tables that sort, and that show their first rows on a screen and all of them on paper.

/** @type {(cell: HTMLElement) => string} */
const decimalsIn = cell => /^[\d\u202F]+(\.\d+)$/.exec(cell.textContent ?? "")?.[1] ?? "";

/**
 * Puts the points of a column under each other, by unseen padding.
 * @type {(table: HTMLTableElement) => void}
 */
function alignAmounts(table) {
    const lines = Array.from(table.querySelectorAll("tbody tr, tfoot tr"), line => Array.from(line.querySelectorAll("td")));
    for (let column = 0; column < (lines[0]?.length ?? 0); ++column) {
        const cells = lines.map(line => line[column]).filter(cell => cell.classList.contains("number"));
        const widest = ".".padEnd(Math.max(0, ...cells.map(cell => decimalsIn(cell).length)), "0");
        for (const cell of cells) cell.dataset.padding = widest === "." ? "" : widest.slice(decimalsIn(cell).length);
    }
}

/**
 * A column that has a key sorts on a click. Past `first` rows, a button shows the others. `sums` stay at the foot.
 * @type {<Row>(parent: Element, columns: Column<Row>[], rows: Row[], first?: number, sums?: (Node | string)[][]) => HTMLTableElement}
 */
function addTable(parent, columns, rows, first = Infinity, sums = []) {
    const table = /** @type {HTMLTableElement} */ (add(add(parent, "div", "scroll"), "table"));
    const head = table.createTHead().insertRow();
    const body = table.createTBody();
    /** @type {(section: HTMLTableSectionElement, cells: (Node | string)[]) => HTMLElement} */
    const addLine = (section, cells) => {
        const line = section.insertRow();
        columns.forEach((column, i) => (add(line, "td", column.style, cells[i]).dataset.title = column.title));
        return line;
    };
    const lines = rows.map(row => ({ row, line: addLine(body, columns.map(column => column.cell(row))) }));
    for (const cells of sums) addLine(table.createTFoot(), cells);
    const arrange = () => lines.forEach(({ line }, i) => body.appendChild(line).classList.toggle("beyond", i >= first));

    for (const { title, style, key } of columns) {
        const heading = add(head, "th", style);
        add(heading, "span", key ? "on-paper" : "", title); // A browser repeats no button on later pages.
        if (!key) continue;
        addButton(heading, title, () => {
            const before = heading.getAttribute("aria-sort") ?? (style === "number" ? "ascending" : "descending");
            const order = before === "ascending" ? "descending" : "ascending";
            for (const other of Array.from(head.cells)) other.removeAttribute("aria-sort");
            heading.setAttribute("aria-sort", order);
            lines.sort((a, b) => d3[order](key(a.row), key(b.row)));
            arrange();
        });
    }
    if (rows.length > first) {
        const more = addButton(add(parent, "div", "controls"), `Show all ${rows.length} rows`, () => {
            more.textContent = table.classList.toggle("unfolded") ? `Show the first ${first} rows` : `Show all ${rows.length} rows`;
        });
    }
    arrange();
    alignAmounts(table);
    return table;
}
