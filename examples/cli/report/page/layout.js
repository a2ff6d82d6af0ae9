// Puts the nodes of a small graph in layers, so that most arrows point one way. The others close cycles.

/**
 * A search from the roots finds the arrows that lead back. Each node then lies as far out as the longest way to it.
 * @type {(arrows: Arrow[], roots: number[]) => Map<number, number>}
 */
function depthsOf(arrows, roots) {
    const links = arrows.map(({ from, to }) => (report.forward ? [from, to] : [to, from]));
    /** @type {Set<number>} */
    const seen = new Set();
    /** @type {number[]} */
    const finished = [];
    /** @type {(node: number) => void} */
    const visit = node => {
        if (seen.has(node)) return;
        seen.add(node);
        for (const [near, far] of links) if (near === node) visit(far);
        finished.push(node);
    };
    const starts = links.map(([near]) => near);
    const firsts = starts.filter(start => roots.includes(start) || links.every(([, far]) => far !== start));
    [...firsts, ...starts].forEach(visit);

    /** @type {Map<number, number>} */
    const depths = new Map();
    for (const node of finished.reverse()) // A link that leads back comes from a node that has no depth yet.
        depths.set(node, Math.max(0, ...links.filter(([, far]) => far === node).map(([near]) => (depths.get(near) ?? -1) + 1)));
    const deepest = Math.max(...depths.values());
    return new Map([...depths].reverse().map(([node, depth]) => [node, report.forward ? depth : deepest - depth]));
}

/**
 * An arrow gets a narrow slot in each layer that it passes, so that it runs between the nodes and not under them.
 * Offsets are from the middle, in the room that one node takes.
 * @type {(arrows: Arrow[], roots: number[]) => { nodes: Map<number, Slot>, chains: Slot[][], layers: number, breadth: number }}
 */
function layoutOf(arrows, roots) {
    /** @type {Slot[][]} */
    const layers = [];
    /** @type {(layer: number, size: number) => Slot} */
    const addSlot = (layer, size) => {
        const slot = { layer, size, offset: 0, neighbours: [] };
        layers[layer] = [...(layers[layer] ?? []), slot];
        return slot;
    };
    const nodes = new Map([...depthsOf(arrows, roots)].map(([node, layer]) => [node, addSlot(layer, 1)]));
    const chains = arrows.map(arrow => {
        const [from, to] = [arrow.from, arrow.to].map(node => /** @type {Slot} */ (nodes.get(node)));
        const step = Math.sign(to.layer - from.layer);
        /** @type {Slot[]} */
        const chain = [from, ...d3.range(from.layer + step, to.layer, step).map(/** @param {number} layer */ layer => addSlot(layer, 0.3)), to];
        for (const [a, b] of d3.pairs(chain)) {
            a.neighbours.push(b);
            b.neighbours.push(a);
        }
        return chain;
    });

    /** @type {(layer: Slot[]) => number} */
    const sizeOf = layer => layer.reduce((sum, slot) => sum + slot.size, 0);
    /** @type {(layer: Slot[]) => void} */
    const spread = layer => layer.forEach((slot, i) => (slot.offset = sizeOf(layer.slice(0, i)) + (slot.size - sizeOf(layer)) / 2));
    layers.forEach(spread);
    // Fewer arrows cross if each slot lies about where its neighbours do, on one side and then on the other.
    for (const side of [-1, 1, -1, 1, report.forward ? -1 : 1]) {
        /** @type {(slot: Slot) => number} */
        const pullOn = slot => d3.mean(slot.neighbours.filter(other => other.layer === slot.layer + side).map(other => other.offset)) ?? slot.offset;
        for (const layer of side < 0 ? layers : [...layers].reverse()) spread(layer.sort((a, b) => pullOn(a) - pullOn(b)));
    }
    return { nodes, chains, layers: layers.length, breadth: Math.max(...layers.map(sizeOf)) };
}
