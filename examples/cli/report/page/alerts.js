// The alerts along the routes, as dots over time.

/** @type {(parent: Element, part: Part) => void} */
function addAlerts(parent, part) {
    const { alerts, asset } = part;
    if (!alerts) return;
    const { dots, anywhere, on_routes: count, threshold } = alerts;
    const section = addSection(parent, part, "Alerts",
        `An alert is a balance above ${withUnit(threshold, asset)} of which nothing was born at a direct sender. ` +
        `The vertices on the routes above have ${amountText(count || "none")}, counted from when a route first reaches them. ` +
        `The whole network has ${amountText(anywhere || "none")}.` +
        (dots.length < count ? ` The largest ${amountText(dots.length)} on the routes are shown.` : "") +
        (count > 0 ? " An orange triangle has fewer than five origins, and a blue circle more." : ""));
    section.classList.add("alerts");
    if (count === 0) return;

    const times = dots.map(dot => dot.time);
    const spacing = addSpacingChoice(section, times, () => redraw());
    const redraw = addChart(add(section, "div"), (svg, width) => {
        const height = Math.min(280, width * 0.7);
        const { place, axis } = timeAxis(times, spacing.isEven, width);
        const [least, most] = d3.extent(dots.map(dot => +dot.balance));
        const y = (most > 30 * least ? d3.scaleLog().domain([least / 1.3, most * 1.3]) : d3.scaleLinear().domain([0, most]).nice())
            .range([height - margin.bottom, margin.top]);
        drawAxes(svg.attr("aria-label", "Alerts over time"), axis, y, headingWithUnit("Balance", asset), width, height);
        dots.forEach((dot, i) => {
            const hasFew = dot.origins < 5;
            svg.append("path").attr("class", "dot").attr("d", d3.symbol().type(hasFew ? d3.symbolTriangle : d3.symbolCircle).size(42)())
                .attr("transform", `translate(${place(i)},${y(+dot.balance)})`).attr("fill", hasFew ? "#e69f00" : "#0072b2")
                .attr("fill-opacity", 0.75)
                .append("title").text(`${timeText(dot.time)}: ${fullTitleOf(dot.party)} holds ${withUnit(dot.balance, asset)}`);
        });
    });

    /** @type {Column<Alert>[]} */
    const columns = [
        { title: "Time", style: "time", cell: dot => timeText(dot.time), key: dot => timeValue(dot.time) },
        { title: "Vertex", style: "name", cell: dot => partyCell(dot.party), key: dot => titleOf(dot.party) },
        { title: headingWithUnit("Balance", asset), style: "number", cell: dot => amountText(dot.balance), key: dot => +dot.balance },
        { title: "Origins", style: "number", cell: dot => String(dot.origins), key: dot => dot.origins },
        { title: "Most from", style: "name", cell: dot => (dot.largest ? partyCell(dot.largest) : "") },
    ];
    if (dots.some(dot => +dot.unknown > 0))
        columns.push({ title: "Unknown", style: "number", cell: dot => amountText(dot.unknown), key: dot => +dot.unknown });
    const largest = [...dots].sort((a, b) => +b.balance - +a.balance).slice(0, 50);
    add(section, "h3", "", largest.length < count ? `The largest ${largest.length}` : "By size");
    addTable(section, columns, largest, 5).classList.add("stacking");
}
