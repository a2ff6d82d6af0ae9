// Puts the stops of a small graph in layers, so that most edges point one way. The others close cycles.

/**
 * A search from the roots finds the edges that lead back. Each stop then lies as far out as the longest way to it.
 * @type {(routes: Routes) => Map<number, number>}
 */
function depthsOf({ roots, edges }) {
    const links = edges.map(edge => (report.forward ? [edge.from, edge.to] : [edge.to, edge.from]));
    /** @type {Set<number>} */
    const seen = new Set();
    /** @type {number[]} */
    const finished = [];
    /** @type {(stop: number) => void} */
    const visit = stop => {
        if (seen.has(stop)) return;
        seen.add(stop);
        for (const [near, far] of links) if (near === stop) visit(far);
        finished.push(stop);
    };
    const starts = links.map(([near]) => near);
    [...roots.filter(root => starts.includes(root)), ...starts].forEach(visit);

    /** @type {Map<number, number>} */
    const depths = new Map();
    for (const stop of finished.reverse()) // A link that leads back comes from a stop that has no depth yet.
        depths.set(stop, Math.max(0, ...links.filter(([, far]) => far === stop).map(([near]) => (depths.get(near) ?? -1) + 1)));
    const deepest = Math.max(...depths.values());
    return new Map([...depths].reverse().map(([stop, depth]) => [stop, report.forward ? depth : deepest - depth]));
}

/**
 * An edge gets a narrow slot in each layer that it passes, so that it runs between the stops and not under them.
 * Offsets are from the middle, in the room that one stop takes.
 * @type {(routes: Routes) => { stops: Map<number, Slot>, chains: Slot[][], layers: number, breadth: number }}
 */
function layoutOf(routes) {
    /** @type {Slot[][]} */
    const layers = [];
    /** @type {(layer: number, size: number) => Slot} */
    const addSlot = (layer, size) => {
        const slot = { layer, size, offset: 0, neighbours: [] };
        layers[layer] = [...(layers[layer] ?? []), slot];
        return slot;
    };
    const stops = new Map([...depthsOf(routes)].map(([stop, layer]) => [stop, addSlot(layer, 1)]));
    const chains = routes.edges.map(edge => {
        const [from, to] = [edge.from, edge.to].map(stop => /** @type {Slot} */ (stops.get(stop)));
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
    // Fewer edges cross if each slot lies about where its neighbours do, on one side and then on the other.
    for (const side of [-1, 1, -1, 1, report.forward ? -1 : 1]) {
        /** @type {(slot: Slot) => number} */
        const pullOn = slot => d3.mean(slot.neighbours.filter(other => other.layer === slot.layer + side).map(other => other.offset)) ?? slot.offset;
        for (const layer of side < 0 ? layers : [...layers].reverse()) spread(layer.sort((a, b) => pullOn(a) - pullOn(b)));
    }
    return { stops, chains, layers: layers.length, breadth: Math.max(...layers.map(sizeOf)) };
}
