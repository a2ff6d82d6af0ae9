// The flow diagram, and the hops of the lots that took an edge.

/**
 * Returns a function that highlights some edges.
 * @type {(parent: Element, routes: Routes, onChoice: (edge: Edge) => void) => (edges: Edge[]) => void}
 */
function addDiagram(parent, routes, onChoice) {
    const layout = layoutOf(routes);
    const box = { width: 132, height: 26 };
    const runsDown = layout.breadth * 146 < layout.layers * 205;
    // Along the flow and across it.
    const [step, pitch, half] = runsDown ? [84, 146, box.height / 2] : [205, 42, box.width / 2];
    const [length, breadth] = [(layout.layers - 1) * step + 2 * half + 8, layout.breadth * pitch + 8];
    const [width, height] = runsDown ? [breadth, length] : [length, breadth];
    /** @type {(slot: Slot, along?: number, across?: number) => number[]} */
    const pointAt = (slot, along = 0, across = 0) => {
        const point = [4 + half + slot.layer * step + along, breadth / 2 + slot.offset * pitch + across];
        return runsDown ? point.reverse() : point;
    };

    const svg = d3.select(add(parent, "div", "scroll whole")).append("svg").attr("class", "diagram").attr("viewBox", [0, 0, width, height])
        .style("width", "100%").style("max-width", `${width}px`).style("min-width", `${0.75 * width}px`);
    const thickness = d3.scaleLinear([0, Math.max(...routes.edges.map(edge => +edge.quantity))], [1.2, 9]);
    const [lines, amounts, stops] = [svg.append("g"), svg.append("g"), svg.append("g")];

    /** @type {number[][]} */
    const labelled = [];
    const drawn = routes.edges.map((edge, index) => {
        const chain = layout.chains[index];
        const sign = Math.sign(chain[1].layer - chain[0].layer);
        const shift = sign > 0 ? 0 : pitch / 5; // It keeps clear of an edge that runs the other way.
        const curve = chain.flatMap((slot, i) => {
            const isStop = i === 0 || i === chain.length - 1;
            const entry = pointAt(slot, -sign * (half + (isStop ? 9 : 0)), isStop ? shift : 0);
            return [entry, pointAt(slot, sign * half, isStop ? shift : 0)];
        }).slice(1, -1);
        const link = runsDown ? d3.linkVertical() : d3.linkHorizontal();
        const shape = curve.slice(1).map((target, i) => link({ source: curve[i], target }).replace(/^M/, i === 0 ? "M" : "L")).join("");
        const group = lines.append("g").attr("class", sign < 0 ? "edge back" : "edge").attr("tabindex", 0).attr("role", "button");
        listen(group, { onclick: () => onChoice(edge), onkeydown: event => void (event.key === "Enter" && onChoice(edge)) });
        group.append("title").text(`${fullTitleOf(routes.stops[edge.from])} to ${fullTitleOf(routes.stops[edge.to])}: ${amountText(edge.quantity)}`);
        group.append("path").attr("class", "grip").attr("d", shape);
        const line = group.append("path").attr("class", "line").attr("d", shape).attr("stroke-width", thickness(+edge.quantity))
            .attr("marker-end", "url(#arrow)").node();
        const places = [0.55, 0.4, 0.7, 0.25, 0.85, 0.12].map(part => line.getPointAtLength(line.getTotalLength() * part)).map(({ x, y }) => [x, y]);
        if (chain.length > 2) places.unshift(pointAt(chain[1]));
        const [x, y] = places.find(([x, y]) => labelled.every(other => Math.abs(other[0] - x) > 36 || Math.abs(other[1] - y) > 12)) ?? places[0];
        labelled.push([x, y]);
        amounts.append("text").attr("class", "amount").attr("x", x).attr("y", y + 4).attr("text-anchor", "middle").text(roughText(edge.quantity));
        return group;
    });

    for (const [stop, slot] of layout.stops) {
        const party = routes.stops[stop];
        const group = stops.append("g").attr("class", "stop").classed("root", routes.roots.includes(stop)).classed("terminal", party.terminal)
            .attr("transform", `translate(${pointAt(slot)})`);
        group.append("title").text(fullTitleOf(party));
        group.append("rect").attr("x", -box.width / 2).attr("y", -box.height / 2).attr("width", box.width).attr("height", box.height)
            .attr("rx", party.terminal ? 0 : 8);
        group.append("text").attr("text-anchor", "middle").attr("y", 4).text(shortened(titleOf(party), /^0x/.test(titleOf(party)) ? 15 : 17));
    }
    return edges => drawn.forEach((group, i) => group.classed("taken", edges.includes(routes.edges[i])));
}

/** @type {(parent: Element, part: Part) => void} */
function addRoutes(parent, { routes }) {
    const { edges, lots, stops, policy } = routes;
    if (edges.length === 0) return;
    const held = routes.as_of ? `what it held at ${timeText(routes.as_of)}, as it ends empty` : "what it holds";
    const section = addSection(parent, "The main routes",
        `${edges.length} of the ${counted(routes.all_edges, "edge")} that ${report.forward ? "it crossed" : `brought ${held}`}. ` +
        "A dashed edge closes a cycle, and a square box is a terminal. Click an edge for the lots that took it." +
        (policy === report.policy ? "" : ` Mixing leaves no lots, so ${report.forward ? "those" : "these routes"} are under ${policy}.`));
    section.classList.add("routes");

    const highlight = addDiagram(section, routes, edge =>
        showLots(`The largest lots that went from ${titleOf(stops[edge.from])} to ${titleOf(stops[edge.to])}`, edge.lots));
    const panel = add(section, "div", "lots");

    /** @type {(title: string, indexes: number[], chosen?: number) => void} */
    function showLots(title, indexes, chosen = indexes[0]) {
        panel.replaceChildren();
        add(panel, "h3", "", title);
        highlight(edges.filter(edge => lots[chosen]?.hops.some(hop => hop.from === edge.from && hop.to === edge.to)));
        if (indexes.length === 0) return void add(panel, "p", "", `None of the largest lots under ${policy} took this edge.`);
        const controls = add(panel, "div", "controls");
        for (const index of indexes) {
            const button = add(controls, "button", "", amountText(lots[index].quantity));
            button.setAttribute("aria-pressed", String(index === chosen));
            button.onclick = () => showLots(title, indexes, index);
        }
        const { origin, holder, quantity, hops } = lots[chosen];
        const count = hops[hops.length - 1]?.number ?? 0;
        add(panel, "p", "", `${amountText(quantity)} from ${fullTitleOf(origin)} reached ${fullTitleOf(stops[holder])} in ${counted(count, "hop")}.` +
            (hops.length < count ? " The middle ones are left out; the verb paths has all." : ""));
        addTable(panel, [
            { title: "Hop", style: "number", cell: hop => String(hop.number) },
            { title: "Time", style: "time", cell: hop => timeText(hop.time) },
            { title: "From", style: "name", cell: hop => partyCell(stops[hop.from]) },
            { title: "To", style: "name", cell: hop => partyCell(stops[hop.to]) },
        ], hops, 10);
    }
    if (lots.length > 0) showLots("The largest lots", d3.range(Math.min(5, lots.length)));
}
