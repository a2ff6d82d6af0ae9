// A diagram of routes: boxes for vertices and transactions, and arrows with what they carried.

const boxSize = { width: 140, height: 44 };

/** @type {(node: GraphNode) => string} */
const nodeTitle = node => ("party" in node ? titleOf(node.party) : `the ${node.event} at ${timeText(node.time)}`);

/** @type {(nodes: GraphNode[], ends: { from: number, to: number }) => string | null} */
function assetBetween(nodes, { from, to }) {
    for (const node of [nodes[from], nodes[to]]) if ("party" in node) return node.asset;
    return null;
}

/** @type {(selection: any, description: string, act: () => void) => void} */
function makeButton(selection, description, act) {
    selection.attr("tabindex", 0).attr("role", "button").append("title").text(description);
    listen(selection, {
        onclick: act,
        onkeydown: event => {
            if (event.key !== "Enter" && event.key !== " ") return;
            event.preventDefault();
            act();
        },
    });
}

/** @typedef {{ x: number, y: number, width: number, height: number }} Patch Its x and y are those of its middle. */

/**
 * The place on or beside a line at which a label covers least of what is taken, and is nearest to the `best` part of its length.
 * @type {(line: SVGPathElement, best: number, width: number, taken: Patch[]) => Patch}
 */
function placeOfLabel(line, best, width, taken) {
    const parts = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9].sort((a, b) => Math.abs(a - best) - Math.abs(b - best))
        .map(part => line.getPointAtLength(line.getTotalLength() * part));
    const patches = [[0, 0], [0, -9], [0, 9], [-width / 2, 0], [width / 2, 0], [0, -18], [0, 18]]
        .flatMap(([right, down]) => parts.map(({ x, y }) => ({ x: x + right, y: y + down, width, height: 15 })));
    /** @type {(a: Patch, b: Patch) => number} */
    const overlap = (a, b) =>
        Math.max(0, (a.width + b.width) / 2 - Math.abs(a.x - b.x)) * Math.max(0, (a.height + b.height) / 2 - Math.abs(a.y - b.y));
    const covered = patches.map(patch => taken.reduce((sum, other) => sum + overlap(patch, other), 0));
    return patches[covered.indexOf(Math.min(...covered))];
}

/**
 * What a box says below its name.
 * @type {(part: Part, node: GraphNode, box: Box, showsAssets: boolean) => string[]}
 */
function detailsOf(part, node, box, showsAssets) {
    const more = [[box.in.count, "in"], [box.out.count, "out"]].filter(([count]) => count).map(side => side.join(" ")).join(", ");
    const undrawn = more ? [`not drawn: ${more}`] : [];
    if (!("party" in node)) return [timeText(node.time).slice(0, 22), ...undrawn];
    const isCounted = report.forward ? node.asset === part.asset : !showsAssets && !part.routes.as_of;
    const held = isCounted ? part.parties.rows.find(row => isSameParty(row.party, node.party))?.amounts[heldColumn] : undefined;
    const facts = [held && +held > 0 ? `${report.forward ? "holds" : "origin of"} ${roughText(held)}` : "", showsAssets ? unitOf(node.asset) : ""];
    return [facts.join(" ").trim(), ...undrawn].filter(Boolean);
}

/** @type {(parent: Element, part: Part, view: View, onArrow: (arrow: Arrow) => void, onNode: (node: number) => void) => void} */
function addDiagram(parent, part, view, onArrow, onNode) {
    const { nodes } = part.routes;
    /** @type {(index: number, party: Party | null) => boolean} */
    const isNodeOf = (index, party) => {
        const node = nodes[index];
        return party !== null && "party" in node && isSameParty(node.party, party);
    };
    const layout = layoutOf(view.arrows, view.boxes.map(box => box.node).filter(node => isNodeOf(node, part.subject)));
    const runsDown = layout.breadth * 154 < layout.layers * 225;
    // Along the flow and across it.
    const [step, pitch, half] = runsDown ? [104, 154, boxSize.height / 2] : [225, 58, boxSize.width / 2];
    const [length, breadth] = [(layout.layers - 1) * step + 2 * half + 12, layout.breadth * pitch + 12];
    const [width, height] = runsDown ? [breadth, length] : [length, breadth];
    /** @type {(slot: Slot, along?: number, across?: number) => number[]} */
    const pointAt = (slot, along = 0, across = 0) => {
        const point = [6 + half + slot.layer * step + along, breadth / 2 + slot.offset * pitch + across];
        return runsDown ? point.reverse() : point;
    };
    /** @type {(chain: Slot[], sign: number) => string} */
    const shapeOf = (chain, sign) => {
        const shift = sign > 0 ? 0 : pitch / 4; // It keeps clear of an arrow that runs the other way.
        const curve = chain.flatMap((slot, i) => {
            const isNode = i === 0 || i === chain.length - 1;
            return [pointAt(slot, -sign * (half + (isNode ? 9 : 0)), isNode ? shift : 0), pointAt(slot, sign * half, isNode ? shift : 0)];
        }).slice(1, -1);
        const link = runsDown ? d3.linkVertical() : d3.linkHorizontal();
        return curve.slice(1).map((target, i) => link({ source: curve[i], target }).replace(/^M/, i === 0 ? "M" : "L")).join("");
    };

    const svg = d3.select(add(parent, "div", "scroll whole")).append("svg").attr("class", "diagram").attr("viewBox", [0, 0, width, height])
        .style("width", "100%").style("max-width", `${width}px`).style("min-width", `${0.7 * width}px`);
    const [lines, boxes, amounts] = [svg.append("g"), svg.append("g"), svg.append("g")];
    const assets = view.arrows.map(arrow => assetBetween(nodes, arrow));
    const showsAssets = new Set(assets).size > 1;
    /** @type {Patch[]} */
    const taken = [];

    for (const [index, slot] of layout.nodes) {
        const node = nodes[index];
        const box = /** @type {Box} */ (view.boxes.find(each => each.node === index));
        const [x, y] = pointAt(slot);
        taken.push({ x, y, ...boxSize });
        const isTerminal = "party" in node && node.party.terminal;
        const group = boxes.append("g").attr("class", "node").classed("root", isNodeOf(index, part.subject)).classed("goal", isNodeOf(index, view.party))
            .classed("terminal", isTerminal).classed("event", "event" in node).attr("transform", `translate(${x},${y})`);
        makeButton(group, "party" in node ? fullTitleOf(node.party) : nodeTitle(node), () => onNode(index));
        group.append("rect").attr("x", -boxSize.width / 2).attr("y", -boxSize.height / 2).attr("width", boxSize.width).attr("height", boxSize.height)
            .attr("rx", "event" in node ? 22 : 8 * Number(!isTerminal));
        const name = "party" in node ? titleOf(node.party) : node.event;
        [shortened(name, /^0x/.test(name) ? 15 : 18), ...detailsOf(part, node, box, showsAssets)].forEach((text, i, all) =>
            group.append("text").classed("detail", i > 0).attr("text-anchor", "middle").attr("y", 4 + 12.5 * (i - (all.length - 1) / 2)).text(text));
    }

    view.arrows.forEach((arrow, index) => {
        const chain = layout.chains[index];
        const sign = Math.sign(chain[1].layer - chain[0].layer);
        const largest = Math.max(...view.arrows.filter((_, i) => assets[i] === assets[index]).map(each => +each.quantity));
        const group = lines.append("g").attr("class", sign < 0 ? "arrow back" : "arrow");
        const label = amounts.append("g").attr("class", "amount");
        const choose = () => {
            svg.selectAll(".chosen").classed("chosen", false);
            for (const each of [group, label]) each.classed("chosen", true);
            onArrow(arrow);
        };
        listen(group, { onclick: choose });
        group.append("path").attr("class", "grip").attr("d", shapeOf(chain, sign));
        const line = group.append("path").attr("class", "line").attr("d", shapeOf(chain, sign))
            .attr("stroke-width", 1.2 + 7.8 * (+arrow.quantity / largest || 0)).attr("marker-end", "url(#arrow)").node();

        const text = `${roughText(arrow.quantity)} ${showsAssets ? shortened(unitOf(assets[index]), 8) : ""}`.trim();
        // Where arrows fan out or in, they lie apart at the other end.
        const fan = view.arrows.filter(each => each.from === arrow.from).length - view.arrows.filter(each => each.to === arrow.to).length;
        const patch = placeOfLabel(line, Math.abs(fan) > 2 ? 0.5 + 0.4 * Math.sign(fan) : 0.5, 7 * text.length + 6, taken);
        taken.push(patch);
        label.attr("transform", `translate(${patch.x},${patch.y})`);
        makeButton(label, `From ${nodeTitle(nodes[arrow.from])} to ${nodeTitle(nodes[arrow.to])}: ${withUnit(arrow.quantity, assets[index])}`, choose);
        label.append("rect").attr("x", -patch.width / 2).attr("y", -patch.height / 2).attr("width", patch.width).attr("height", patch.height).attr("rx", 3);
        label.append("text").attr("text-anchor", "middle").attr("y", 4).text(text);
    });
}
