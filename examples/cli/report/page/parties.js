// The origins or holders: as a table, and under each policy.

/** @typedef {Parties["rows"][number]} PartyRow */

const [heldColumn, receivedColumn, firstPolicyColumn] = [0, 1, 2];

/** @type {(title: string, column: number) => Column<PartyRow>} */
const amountColumn = (title, column) =>
    ({ title, style: "number", cell: row => amountText(row.amounts[column]), key: row => +row.amounts[column] });

/** @type {(part: Part) => Column<PartyRow>} */
const partyColumn = part => ({
    title: report.forward ? "Holder" : "Origin",
    style: "name",
    cell: row => withSwatch(bandOf(part, row.party), partyCell(row.party)),
    key: row => titleOf(row.party).toLowerCase(),
});

/** @type {(parent: Element, part: Part) => void} */
function addParties(parent, part) {
    const { rows, unlisted, rest, wholes } = part.parties;
    const section = addSection(parent, report.forward ? "Who holds it" : "Where it was born",
        `Held is what is there ${report.at ? "at that time" : "at the end"}. Received is all that had arrived, kept or not. Click a heading to sort.`);
    section.classList.add("parties");
    if (rows.length === 0) return void add(section, "p", "", "Nothing is held, and nothing was received.");
    /** @type {Column<PartyRow>[]} */
    const columns = [
        partyColumn(part),
        amountColumn("Held", heldColumn),
        { ...amountColumn("Share", heldColumn), cell: row => shareText(+row.amounts[heldColumn] / +wholes[heldColumn]) },
        amountColumn("Received", receivedColumn),
    ];
    const foot = addTable(section, columns, rows, 15).createTFoot();
    /** @type {(title: string, amounts: string[]) => void} */
    const addSum = (title, amounts) => {
        const line = foot.insertRow();
        const cells = [title, ...columns.slice(1).map(column => column.cell({ party: part.subject, amounts }))];
        if (report.forward) cells[cells.length - 1] = ""; // A sum of receipts would count the same money at every hop.
        columns.forEach((column, i) => add(line, "td", column.style, cells[i]));
    };
    if (unlisted > 0) addSum(`${amountText(unlisted)} smaller, not in this page`, rest);
    addSum("All", wholes);
}

/** @type {(parent: Element, part: Part) => void} */
function addPolicies(parent, part) {
    const { policies, rows, wholes, agreed } = part.parties;
    if (wholes.slice(firstPolicyColumn).every(whole => +whole === 0)) return;
    const section = addSection(parent, "The policies side by side",
        `The data does not say what leaves a vertex first, so each policy is an assumption. They agree on ${shareText(agreed)} of what is held.` +
        (rows.some(row => row.party.kind === "unknown") ? " These answers forget nothing." : ""));
    section.classList.add("policies");

    addChart(add(section, "div"), (svg, width) => {
        const height = 30 * policies.length + margin.bottom;
        const x = d3.scaleLinear([0, 1], [92, width - margin.right]);
        const y = d3.scaleBand(policies, [0, height - margin.bottom]).padding(0.2);
        svg.attr("viewBox", [0, 0, width, height]).attr("aria-label", "The shares under each policy");
        svg.append("g").attr("class", "axis").attr("transform", `translate(${x(0)},0)`).call(d3.axisLeft(y));
        svg.append("g").attr("class", "axis").attr("transform", `translate(0,${y.range()[1]})`).call(d3.axisBottom(x).ticks(5, "%"));
        policies.forEach((policy, i) => {
            const column = firstPolicyColumn + i;
            let start = 0;
            /** @type {(share: number, band: number, title: string) => void} */
            const addBar = (share, band, title) => {
                if (!(share > 1e-9)) return;
                svg.append("rect").attr("x", x(start)).attr("width", x(share) - x(0)).attr("y", y(policy)).attr("height", y.bandwidth())
                    .attr("fill", fillOf(band)).attr("stroke", "#fff").append("title").text(`${title}: ${shareText(share)}`);
                start += share;
            };
            part.timeline.parties.forEach((party, band) => {
                const amount = rows.find(row => isSameParty(row.party, party))?.amounts[column] ?? 0;
                addBar(+amount / +wholes[column], band, fullTitleOf(party));
            });
            addBar(1 - start, restBand, "all others");
        });
    });

    /** @type {(row: PartyRow) => number[]} */
    const amountsOf = row => row.amounts.slice(firstPolicyColumn).map(Number);
    /** @type {(row: PartyRow) => number} */
    const spreadOf = row => (d3.max(amountsOf(row)) - d3.min(amountsOf(row))) / +wholes[firstPolicyColumn];
    addTable(section, [
        partyColumn(part),
        ...policies.map((policy, i) => amountColumn(policy, firstPolicyColumn + i)),
        { title: "Spread", style: "number", cell: row => shareText(spreadOf(row)), key: spreadOf },
    ], rows.filter(row => d3.max(amountsOf(row)) > 0), 8);
}
