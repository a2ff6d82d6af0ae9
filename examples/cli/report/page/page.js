// The page, from top to bottom.

/** @type {(parent: Element, part: Part) => void} */
function addPart(parent, part) {
    const { rows, unlisted, wholes } = part.parties;
    const article = add(parent, "article");
    const subject = titleOf(part.subject);
    const title = report.forward ? `Destinations of ${subject}` : `Origins of what ${subject} holds`;
    add(article, "h1", "", part.asset === null ? title : `${title}: ${visible(part.asset)}`);
    if (part.subject.label && part.subject.name) add(article, "p", "faint", visible(part.subject.name));
    document.title = title;

    const largest = rows.find(row => +row.amounts[heldColumn] > 0);
    const when = report.at ? `At ${timeText(report.at)}` : "At the end";
    const held = amountText(wholes[heldColumn]);
    const summary = add(article, "p", "summary",
        report.forward ? `${when}, ${held} of it is held. ` : `${when} it holds ${held}, having received ${amountText(wholes[receivedColumn])}. `);
    if (largest)
        summary.append(`Under the policy ${report.policy}, the largest part, ${shareText(+largest.amounts[heldColumn] / +wholes[heldColumn])}, ` +
            `${report.forward ? "is at" : "comes from"} ${titleOf(largest.party)}.`);
    else if (rows.length + unlisted > 0) summary.append(`The policy is ${report.policy}.`);
    for (const remark of part.remarks) add(article, "p", "remark", remark);
    for (const addOne of [addTimeline, addParties, addRoutes, addPolicies, addAlerts]) addOne(article, part);
}

/** @type {(parent: Element) => void} */
function addRecipe(parent) {
    const section = addSection(parent, "To reproduce this", `Run tinprov ${report.version} on files with these SHA-256 checksums.`);
    section.classList.add("recipe", "whole");
    add(section, "code", "command", report.command);
    for (const { name, sha256 } of report.files) add(add(section, "p"), "code", "", `${sha256}  ${name}`);
    for (const warning of report.warnings) add(section, "p", "remark", `Warning: ${warning}`);
}

{
    const main = document.querySelector("main") ?? document.body;
    addPatterns(main);
    for (const part of report.parts) addPart(main, part);
    addRecipe(main);
}
