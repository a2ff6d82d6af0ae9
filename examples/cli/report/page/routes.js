// The routes of all that is held, or of one party's part, with the rows that carried it.

/** @type {(part: Part, party: Party) => View | undefined} */
const viewOf = (part, party) => part.routes.views.find(view => view.party && isSameParty(view.party, party));

/** @type {(part: Part, view: View) => string} */
function viewTitle(part, { party }) {
    if (!party) return `all ${partyWord}s`;
    const held = part.parties.rows.find(row => isSameParty(row.party, party))?.amounts[heldColumn];
    return held && !part.routes.as_of ? `${titleOf(party)} (${withUnit(held, part.asset)})` : titleOf(party);
}

/** @type {(part: Part, view: View) => string} */
function coverageOf(part, view) {
    if (view.all_arrows === 0) return "It has not moved from one vertex to another.";
    if (view.arrows.length === view.all_arrows) return "";
    const goal = report.forward ? view.party : part.subject;
    const into = view.boxes.find(({ node }) => {
        const each = part.routes.nodes[node];
        return goal && "party" in each && isSameParty(each.party, goal) && each.asset === part.asset;
    })?.in;
    return `${view.arrows.length} of ${counted(view.all_arrows, "arrow")} are drawn, and a box says how many of its own are not.` +
        (goal && into?.count && into.quantity ? ` Those into ${titleOf(goal)} that are not drawn carried ${withUnit(into.quantity, part.asset)}.` : "");
}

/**
 * Returns a function that shows a party's routes, and takes the reader there.
 * @type {(parent: Element, part: Part) => (party: Party) => void}
 */
function addRoutes(parent, part) {
    const { views, nodes, as_of } = part.routes;
    if (views[0].all_rows === 0) return () => {};
    const hasEvents = nodes.some(node => "event" in node);
    const section = addSection(parent, part, "The routes",
        (as_of ? `It ends empty, so these are the routes of what it held at ${timeText(as_of)}. ` : "") +
        "An arrow has the part of all rows between two boxes that is traced here. A dashed arrow closes a cycle, and a square box is a terminal." +
        (hasEvents ? " A yellow oval is no vertex but an event, such as a transaction that takes from some vertices and gives to others." : ""),
        "Choose an amount for its rows, or a box for its own routes.");
    section.classList.add("routes");
    const choice = /** @type {HTMLSelectElement} */ (
        add(add(add(section, "div", "controls"), "label", "", report.forward ? "Routes to " : "Routes from "), "select"));
    for (const view of views) add(choice, "option", "", viewTitle(part, view));
    const drawing = add(section, "div");
    const panel = add(section, "div", "citations");

    /** @type {(view: View, title: string, all: number | null, fits: ((row: Citation) => boolean) | null) => void} */
    function showRows(view, title, all, fits) {
        const citations = citationsOf(part.routes, view).filter(fits ?? (() => true));
        const isWhole = citations.length === all || view.citations.length === view.all_rows;
        panel.replaceChildren();
        add(panel, "h3", "", title);
        add(panel, "p", "faint", "Traced is the part of a row's quantity that is on these routes." + (isWhole ? "" :
            ` These are the largest ${amountText(citations.length)}${all ? ` of ${amountText(all)}` : ""}; the command tinprov trace lists all.`));
        if (citations.length > 0) addCitations(panel, nodes, citations);
        if (!fits) return;
        addButton(panel.querySelector(".controls") ?? panel, "All rows of these routes", () => {
            showView(view);
            choice.focus();
        });
    }

    /** @type {(view: View) => void} */
    function showView(view) {
        choice.selectedIndex = views.indexOf(view);
        drawing.replaceChildren();
        const title = `routes ${report.forward ? "to" : "from"} ${viewTitle(part, view)}`;
        add(drawing, "h3", "on-paper", capitalised(title));
        add(drawing, "p", "coverage", coverageOf(part, view));
        showRows(view, `The rows of the ${title}`, view.all_rows, null);
        if (view.arrows.length === 0) return;
        addDiagram(drawing, part, view,
            ({ from, to, rows }) =>
                showRows(view, `The rows from ${nodeTitle(nodes[from])} to ${nodeTitle(nodes[to])}`, rows, row => row.from === from && row.to === to),
            index => {
                const node = nodes[index];
                const isParty = "party" in node && (!report.forward || node.asset === part.asset);
                const own = isParty ? viewOf(part, node.party) : undefined;
                if (!own || own === view) return showRows(view, `The rows into and out of ${nodeTitle(node)}`, null, row => row.from === index || row.to === index);
                showView(own);
                choice.focus();
            });
    }
    choice.onchange = () => showView(views[choice.selectedIndex]);
    showView(views[0]);
    return party => {
        showView(viewOf(part, party) ?? views[0]);
        section.scrollIntoView();
        choice.focus();
    };
}
