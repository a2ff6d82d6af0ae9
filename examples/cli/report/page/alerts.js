// The alerts of the whole network, as dots over time.

/** @type {(parent: Element, part: Part) => void} */
function addAlerts(parent, { alerts, subject }) {
    if (!alerts) return;
    const { dots, count, threshold } = alerts;
    const section = addSection(parent, "Alerts",
        `An alert is a balance above ${amountText(threshold)} of which nothing was born at a direct sender. The whole network has ${amountText(count || "none")}.` +
        (dots.length < count ? ` ${amountText(dots.length)} are shown, evenly chosen.` : "") +
        (count > 0 ? ` An orange triangle has fewer than five origins, and a blue circle more. A black outline is at ${titleOf(subject)}, or mostly from there.` : ""));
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
        drawAxes(svg.attr("aria-label", "Alerts over time"), axis, y, width, height);
        dots.forEach((dot, i) => {
            const hasFew = dot.origins < 5;
            const isOwn = isSameParty(dot.party, subject) || (dot.largest !== null && isSameParty(dot.largest, subject));
            svg.append("path").attr("class", "dot").attr("d", d3.symbol().type(hasFew ? d3.symbolTriangle : d3.symbolCircle).size(42)())
                .attr("transform", `translate(${place(i)},${y(+dot.balance)})`).attr("fill", hasFew ? "#e69f00" : "#0072b2")
                .attr("fill-opacity", 0.75).attr("stroke", isOwn ? "#000" : "none")
                .append("title").text(`${timeText(dot.time)}: ${fullTitleOf(dot.party)} holds ${amountText(dot.balance)}`);
        });
    });

    /** @type {Column<Alert>[]} */
    const columns = [
        { title: "Time", style: "time", cell: dot => timeText(dot.time), key: dot => timeValue(dot.time) },
        { title: "Vertex", style: "name", cell: dot => partyCell(dot.party), key: dot => titleOf(dot.party) },
        { title: "Balance", style: "number", cell: dot => amountText(dot.balance), key: dot => +dot.balance },
        { title: "Origins", style: "number", cell: dot => String(dot.origins), key: dot => dot.origins },
        { title: "Most from", style: "name", cell: dot => (dot.largest ? partyCell(dot.largest) : "") },
    ];
    if (dots.some(dot => +dot.unknown > 0))
        columns.push({ title: "Unknown", style: "number", cell: dot => amountText(dot.unknown), key: dot => +dot.unknown });
    addTable(section, columns, [...dots].sort((a, b) => +b.balance - +a.balance), 5);
}
