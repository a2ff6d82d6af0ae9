// The page, from top to bottom.

/** @type {(parent: Element) => void} */
function addTitle(parent) {
    const { subject } = report.parts[0];
    document.title = report.forward ? `Destinations of ${titleOf(subject)}` : `Origins of what ${titleOf(subject)} holds`;
    add(parent, "h1", "", document.title);
    if (subject.label) add(parent, "p", "faint", partyCell({ ...subject, label: null }));
    if (report.parts.length === 1) return;
    add(parent, "p", "assets", `This page is about ${report.parts.length} assets, whose amounts are never added up: ` +
        `${report.parts.map(part => visible(part.asset ?? "")).join(", ")}.` +
        (report.assets_left_out > 0 ? ` It has no room for ${report.assets_left_out} more.` : ""));
}

/** @type {(parent: Element, part: Part) => void} */
function addPart(parent, part) {
    const article = add(parent, "article", report.parts.length > 1 ? "of-asset" : "");
    addParties(article, part, party => showRoutes(party));
    const showRoutes = addRoutes(article, part);
    for (const addOne of [addTimeline, addPolicies, addAlerts]) addOne(article, part);
}

/** @type {(parent: Element) => void} */
function addRecipe(parent) {
    const section = addSection(parent, null, "To reproduce this", `Run tinprov ${report.version} on files with these SHA-256 checksums.`);
    section.classList.add("recipe", "whole");
    add(section, "code", "command", report.command);
    for (const { name, sha256 } of report.files) add(add(section, "p"), "code", "", `${sha256}  ${name}`);
    for (const warning of report.warnings) add(section, "p", "remark", `Warning: ${warning}`);
}

{
    const main = document.querySelector("main") ?? document.body;
    addPatterns(main);
    addTitle(main);
    for (const part of report.parts) addFinding(main, part);
    for (const part of report.parts) addPart(main, part);
    addRecipe(main);
}
