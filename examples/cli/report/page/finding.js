// The answer in plain sentences: how much, of what, where by label, and how much of that is certain.

const partyWord = report.forward ? "holder" : "origin";
const atOrFrom = report.forward ? "at" : "from";

/** @type {(part: Part) => string} */
function summaryOf({ subject, asset, parties: { finding: { all }, wholes } }) {
    const when = report.at ? `At ${timeText(report.at)}` : "At the end of the records";
    const source = subject.kind === "mark" ? `the rows marked ${titleOf(subject)}` : titleOf(subject);
    if (report.forward)
        return all.count === 0 ? `${when}, nobody holds anything that came from ${source}.`
            : `${when}, ${withUnit(all.held, asset)} that came from ${source} is with ${counted(all.count, "holder")}.`;
    const held = all.count === 0 ? "nothing" : `${withUnit(all.held, asset)} from ${counted(all.count, "origin")}`;
    return `${when}, ${titleOf(subject)} holds ${held}. In all it has received ${withUnit(wholes[receivedColumn], asset)}.`;
}

/** @type {(part: Part) => string[]} */
function sentencesOf({ asset, parties: { rows, finding: { all, terminal, labelled, labels, parties } } }) {
    /** @type {(subtotal: Subtotal) => string} */
    const portion = ({ held }) => `${withUnit(held, asset)} (${shareText(+held / +all.held)})`;
    /** @type {(subtotal: Subtotal) => string} */
    const certainty = ({ held, least, most }) => {
        if (least === null || most === null) return "";
        if (+least > +held && rows.some(row => row.party.kind === "unknown")) return ` With what has been forgotten, it is at least ${withUnit(least, asset)} under any policy.`;
        if (least === most) return " That is so under any policy.";
        return +least > 0 ? ` At least ${withUnit(least, asset)} of that is certain under any policy.`
            : " Under some other policy it could be none.";
    };
    const sentences = [];
    if (labelled.count > 0 && labelled.count < all.count)
        sentences.push(`${portion(labelled)} is ${atOrFrom} ${counted(labelled.count, partyWord)} with a label.${certainty(labelled)}`);
    if (labels.length > 0) sentences.push(`The label with most is ${visible(labels[0].label)}: ${portion(labels[0].subtotal)}.${certainty(labels[0].subtotal)}`);
    if (parties.length > 0)
        sentences.push(`The largest part${labels.length > 0 ? " with no label" : ""} is ${atOrFrom} ${titleOf(parties[0].party)}: ` +
            `${portion(parties[0].subtotal)}.${certainty(parties[0].subtotal)}`);
    if (terminal.count > 0)
        sentences.push(`${portion(terminal)} is ${atOrFrom} ${counted(terminal.count, "terminal")}. A terminal is only where the tracing ` +
            `${report.forward ? "stops" : "starts"}, as the command or the kind of record decides. That does not say who is behind it.`);
    return sentences;
}

/** @type {(parent: Element, part: Part) => void} */
function addFindingTable(parent, { asset, parties: { finding } }) {
    const { all, labels, other_labels, parties, other_parties } = finding;
    /** @type {(label: string, subtotal: Subtotal) => Node} */
    const labelCell = (label, { count }) => {
        const cell = document.createElement("span");
        addName(cell, label);
        if (count > 1) add(cell, "span", "id short", counted(count, partyWord));
        return cell;
    };
    /** @type {{ name: Node | string, subtotal: Subtotal }[]} */
    const lines = [
        ...labels.map(({ label, subtotal }) => ({ name: labelCell(label, subtotal), subtotal })),
        { name: `${counted(other_labels.count, partyWord)} with other labels`, subtotal: other_labels },
        ...parties.map(({ party, subtotal }) => ({ name: partyCell(party), subtotal })),
        { name: counted(other_parties.count, `more ${partyWord}`) + (labels.length > 0 ? " with no label" : ""), subtotal: other_parties },
    ].filter(({ subtotal }) => subtotal.count > 0);
    /** @type {Column<typeof lines[number]>[]} */
    const columns = [
        { title: labels.length > 0 ? `Label or ${partyWord}` : capitalised(partyWord), style: "name", cell: line => line.name },
        { title: headingWithUnit("Held", asset), style: "number", cell: line => amountText(line.subtotal.held) },
        { title: "Share", style: "number", cell: line => shareText(+line.subtotal.held / +all.held) },
    ];
    const hasBounds = lines.some(line => line.subtotal.least !== null);
    if (hasBounds)
        columns.push({ title: "At least", style: "number", cell: line => amountText(line.subtotal.least ?? "") },
            { title: "At most", style: "number", cell: line => amountText(line.subtotal.most ?? "") });
    addTable(parent, columns, lines).classList.add("stacking");
    add(parent, "p", "faint", hasBounds
        ? "\u201CAt least\u201D and \u201Cat most\u201D hold under any policy, for each line by itself." +
          (lines.some(line => line.subtotal.least === null) ? " An empty cell was not worked out." : "")
        : "What is certain under any policy was not worked out: that takes too long for a page, or would have to cross a swap. " +
          "Below, several policies stand side by side.");
}

/** @type {(parent: Element, part: Part) => void} */
function addFinding(parent, part) {
    const section = add(parent, "section", "finding");
    if (report.parts.length > 1) add(section, "h2", "", `In ${visible(part.asset ?? "")}`);
    add(section, "p", "summary", summaryOf(part));
    if (part === report.parts[0]) addTerms(section);
    if (part.parties.finding.all.count > 0) {
        if (part === report.parts.find(each => each.parties.finding.all.count > 0))
            add(section, "p", "", "The records do not say which part of a balance a payment took. A rule for that is a policy. " +
                `This page assumes ${report.policy}: ${ruleOf(report.policy)}.`);
        const list = add(section, "ul");
        for (const sentence of sentencesOf(part)) add(list, "li", "", sentence);
        addFindingTable(section, part);
    }
    for (const remark of part.remarks) add(section, "p", "remark", `${capitalised(remark)}.`);
}

/** @type {(parent: Element) => void} */
function addTerms(parent) {
    const columns = report.amount_columns.map(visible).join(", ");
    const shift = report.shift === 0 ? "" : `, with the point moved ${counted(Math.abs(report.shift), "place")} to the ${report.shift > 0 ? "left" : "right"}`;
    const units = { s: "seconds", ms: "milliseconds", us: "microseconds", ns: "nanoseconds" };
    add(parent, "p", "faint terms",
        "A vertex is an account, an address or a place. What it sends beyond its balance is born there, and that vertex is its origin. " +
        (report.forward ? "A holder is a vertex that has some of it. " : "") +
        (columns ? `Amounts are those of the ${report.amount_columns.length > 1 ? "columns" : "column"} ${columns}${shift}.` : "Each row of the records counts as 1.") +
        (report.time_unit ? ` Times are numbers in the records. They look like ${units[report.time_unit]} since 1970, and are shown as such, in UTC.` : ""));
}
