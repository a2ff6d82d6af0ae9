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

/** @type {(parent: Element, part: Part, showRoutes: (party: Party) => void) => void} */
function addParties(parent, part, showRoutes) {
    const { rows, unlisted, rest, wholes } = part.parties;
    const section = addSection(parent, part, report.forward ? "Who holds it" : "Where it was born",
        `Held is what is there ${report.at ? "at that time" : "at the end"}. Received is all that had arrived, kept or not.`,
        "Click a heading to sort, or \u201Croutes\u201D for the rows that carried that part.");
    section.classList.add("parties");
    if (rows.length === 0) return void add(section, "p", "", "Nothing is held, and nothing was received.");

    /** @type {(row: PartyRow) => Node} */
    const withRoutes = ({ party }) => {
        const cell = document.createElement("span");
        if (viewOf(part, party)) addSmallButton(cell, "routes", `Show the routes of ${titleOf(party)}`, () => showRoutes(party));
        return cell;
    };
    /** @type {Column<PartyRow>[]} */
    const amounts = [
        amountColumn(headingWithUnit("Held", part.asset), heldColumn),
        { ...amountColumn("Share", heldColumn), cell: row => shareText(+row.amounts[heldColumn] / +wholes[heldColumn]) },
        amountColumn(headingWithUnit("Received", part.asset), receivedColumn),
    ];
    /** @type {(title: string, sums: string[]) => (Node | string)[]} */
    const sumLine = (title, sums) => {
        const [held, share, received] = amounts.map(column => column.cell({ party: part.subject, amounts: sums }));
        return [title, held, share, report.forward ? "" : received, ""]; // Forwards, that sum counts the same money at every hop.
    };
    addTable(section, [partyColumn(part), ...amounts, { title: "", style: "on-screen", cell: withRoutes }], rows, 10,
        [...(unlisted > 0 ? [sumLine(`${amountText(unlisted)} smaller, not in this page`, rest)] : []), sumLine("All", wholes)])
        .classList.add("stacking");
}

/** @type {(parent: Element, part: Part) => void} */
function addPolicies(parent, part) {
    const { policies, rows, wholes, agreed } = part.parties;
    if (wholes.slice(firstPolicyColumn).every(whole => +whole === 0)) return;
    const section = addSection(parent, part, "The policies side by side",
        `These policies agree on ${shareText(agreed)} of what is held. ${policies.map(policy => `Under ${policy}, ${ruleOf(policy)}.`).join(" ")} ` +
        "Spread is the largest amount less the least, as a share of all." +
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
