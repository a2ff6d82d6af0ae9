// Puts the stops of a small graph in layers, so that most edges point one way. The others close cycles.

/** @typedef {{ layers: number[][], back: Set<Edge> }} Layering */

/**
 * A search from the roots finds the edges that lead back. Each stop then lies as far out as the longest way to it.
 * @type {(routes: Routes) => Layering}
 */
function layersOf({ roots, edges }) {
    /** @type {(edge: Edge) => number} */
    const near = edge => (report.forward ? edge.from : edge.to);
    /** @type {(edge: Edge) => number} */
    const far = edge => (report.forward ? edge.to : edge.from);
    /** @type {Set<Edge>} */
    const back = new Set();
    /** @type {Set<number>} */
    const open = new Set();
    /** @type {number[]} */
    const finished = [];
    /** @type {(stop: number) => void} */
    const visit = stop => {
        if (finished.includes(stop)) return;
        open.add(stop);
        for (const edge of edges.filter(each => near(each) === stop)) open.has(far(edge)) ? back.add(edge) : visit(far(edge));
        open.delete(stop);
        finished.push(stop);
    };
    [...roots.filter(root => edges.some(edge => near(edge) === root)), ...edges.map(near)].forEach(visit);

    /** @type {Map<number, number>} */
    const depths = new Map();
    /** @type {number[][]} */
    const layers = [];
    /** @type {(stop: number) => number[]} */
    const parentsOf = stop => edges.filter(edge => far(edge) === stop && !back.has(edge)).map(near);
    for (const stop of finished.reverse()) {
        const depth = Math.max(0, ...parentsOf(stop).map(parent => (depths.get(parent) ?? 0) + 1));
        depths.set(stop, depth);
        layers[depth] = [stop, ...(layers[depth] ?? [])];
    }

    // Fewer edges cross if each stop lies about where its parents do.
    /** @type {(stop: number) => number} */
    const offsetOf = stop => {
        const layer = layers[depths.get(stop) ?? 0];
        return layer.indexOf(stop) - (layer.length - 1) / 2;
    };
    for (const layer of layers.slice(1)) layer.sort((a, b) => d3.mean(parentsOf(a), offsetOf) - d3.mean(parentsOf(b), offsetOf));
    return { layers: report.forward ? layers : layers.reverse(), back };
}
