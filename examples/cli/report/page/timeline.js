// The balance over time, stacked by origin or by holder.

/** @type {(parent: Element, part: Part) => void} */
function addTimeline(parent, part) {
    const { parties, points, changes } = part.timeline;
    const sampling = points.length < changes ? ` It shows ${points.length} of ${amountText(changes)} changes, evenly chosen.` : "";
    const section = addSection(parent, part, report.forward ? "Where it was over time" : "The balance over time",
        `Stacked by ${report.forward ? "holder" : "origin"}.${sampling}`, "Point at the chart, or use the arrow keys, for the split at any moment.");
    section.classList.add("timeline");
    if (points.every(point => +point.whole === 0))
        return void add(section, "p", "", points.length === 0 ? "No interaction concerns it." : "Nothing was ever held.");

    const bands = [...parties.map((_, i) => i), restBand, unknownBand]
        .map((style, index) => ({ style, index }))
        .filter(({ index }) => points.some(point => +point.bands[index] > 0));
    const times = points.map(point => point.time);
    const spacing = addSpacingChoice(section, times, () => redraw());
    const chart = add(section, "div");
    const split = add(section, "div", "split whole");

    /** @type {(band: { style: number, index: number }) => Node | string} */
    const nameOf = ({ style, index }) => {
        if (style === unknownBand) return partyCell({ name: null, label: null, kind: "unknown", terminal: false });
        return style === restBand ? `all other ${report.forward ? "holders" : "origins"}` : partyCell(parties[index]);
    };
    let current = points.length - 1;
    while (+points[current].whole === 0) --current;
    const showSplit = () => {
        const point = points[current];
        split.replaceChildren();
        add(split, "h3", "", `At ${timeText(point.time)}: ${withUnit(point.whole, part.asset)}`);
        addTable(split, [
            { title: report.forward ? "Holder" : "Origin", style: "name", cell: band => withSwatch(band.style, nameOf(band)) },
            { title: headingWithUnit("Quantity", part.asset), style: "number", cell: band => amountText(point.bands[band.index]) },
            { title: "Share", style: "number", cell: band => shareText(+point.bands[band.index] / +point.whole) },
        ], bands);
    };

    const redraw = addChart(chart, (svg, width) => {
        const height = Math.min(340, width * 0.7);
        const { place, end, axis } = timeAxis(times, spacing.isEven, width);
        const places = [...times.map((_, i) => place(i)), end];
        const y = d3.scaleLinear([0, Math.max(...points.map(point => +point.whole))], [height - margin.bottom, margin.top]).nice();
        drawAxes(svg.attr("aria-label", "The balance over time").attr("tabindex", 0), axis, y, headingWithUnit("Held", part.asset), width, height);

        const steps = [...points, points[points.length - 1]].map(point => point.bands.map(Number));
        const area = d3.area().curve(d3.curveStepAfter).x(/** @type {(span: number[], i: number) => number} */ ((_, i) => places[i]))
            .y0(/** @param {number[]} span */ span => y(span[0])).y1(/** @param {number[]} span */ span => y(span[1]));
        const layers = d3.stack().keys(bands.map(band => band.index))(steps);
        bands.forEach((band, i) => svg.append("path").attr("class", "band").attr("d", area(layers[i])).attr("fill", fillOf(band.style)));

        const cursor = svg.append("line").attr("class", "cursor").attr("y1", margin.top).attr("y2", height - margin.bottom);
        /** @type {(index: number) => void} */
        const moveTo = index => {
            current = Math.max(0, Math.min(points.length - 1, index));
            cursor.attr("x1", places[current]).attr("x2", places[current]);
            showSplit();
        };
        /** @type {(event: PointerEvent) => void} */
        const follow = event => {
            const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.node().getScreenCTM().inverse());
            moveTo(d3.bisectRight(places, x) - 1);
        };
        listen(svg, {
            onpointermove: follow,
            onpointerdown: follow,
            onkeydown: event => {
                if (event.key === "ArrowRight" || event.key === "ArrowLeft") moveTo(current + (event.key === "ArrowRight" ? 1 : -1));
            },
        });
        moveTo(current);
    });
}
