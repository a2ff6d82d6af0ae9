// What the charts share.

/**
 * Draws at the page's width, and again when that changes or the result is called.
 * @type {(parent: Element, draw: (svg: any, width: number) => void) => () => void}
 */
function addChart(parent, draw) {
    const svg = d3.select(parent).append("svg").attr("class", "chart").attr("role", "img");
    let width = parent.clientWidth;
    const redraw = () => draw(svg.html(null), width);
    /** @type {(wanted: number) => void} */
    const fit = wanted => {
        if (width === wanted) return;
        width = wanted;
        redraw();
    };
    for (const event of ["resize", "afterprint"]) addEventListener(event, () => fit(parent.clientWidth));
    addEventListener("beforeprint", () => fit(paperWidth));
    redraw();
    return redraw;
}

/**
 * Sets an element's own event handlers. D3's `on` would hand over the event in one way up to version 5, and in another after.
 * @type {(selection: any, handlers: Partial<GlobalEventHandlers>) => void}
 */
function listen(selection, handlers) {
    Object.assign(selection.node(), handlers);
}

const paperWidth = 860;
const margin = { top: 28, right: 24, bottom: 26, left: 52 };

/** @type {(svg: any, bottomAxis: any, y: any, yTitle: string, width: number, height: number) => void} */
function drawAxes(svg, bottomAxis, y, yTitle, width, height) {
    svg.attr("viewBox", [0, 0, width, height]);
    svg.append("text").attr("class", "axis-title").attr("y", 12).text(yTitle);
    svg.append("g").attr("class", "axis grid").attr("transform", `translate(${margin.left},0)`)
        .call(d3.axisLeft(y).tickValues(y.ticks(5).filter(y.tickFormat(5, "~g"))).tickFormat(roughText)
            .tickSize(margin.left + margin.right - width));
    svg.append("g").attr("class", "axis").attr("transform", `translate(0,${height - margin.bottom})`).call(bottomAxis);
}

/** @type {(date: Date) => string} */
function dateTick(date) {
    if (d3.utcMinute(date) < date) return d3.utcFormat("%H:%M:%S")(date);
    return d3.utcFormat(d3.utcDay(date) < date ? "%H:%M" : "%Y-%m-%d")(date);
}

/**
 * Places moments along the width: by their times, or evenly in their order.
 * @type {(times: string[], isEven: boolean, width: number) => { place: (index: number) => number, end: number, axis: any }}
 */
function timeAxis(times, isEven, width) {
    const values = isEven ? times.map((_, index) => index) : times.map(timeValue);
    const [first, last] = [values[0], values[values.length - 1]];
    const x = (isDated && !isEven ? d3.scaleUtc() : d3.scaleLinear())
        .domain([first, last + ((last - first) / 30 || 1)]).range([margin.left, width - margin.right]);
    const axis = d3.axisBottom(x).ticks(Math.max(2, width / 150));
    if (isEven) {
        const isLong = timeValue(times[times.length - 1]) - timeValue(times[0]) > 10 * 86400e3;
        axis.tickValues(x.ticks(Math.max(2, width / 170)).filter(/** @param {number} i */ i => times[i] !== undefined))
            .tickFormat(/** @param {number} i */ i => (isDated ? timeText(times[i]).slice(isLong ? 0 : 5, isLong ? 10 : 16) : times[i]));
    } else {
        axis.tickFormat(isDated ? dateTick : String);
    }
    return { place: index => x(values[index]), end: width - margin.right, axis };
}

/**
 * Adds the buttons that choose between those. It starts even where a few stray times would squeeze all the others.
 * @type {(parent: Element, times: string[], onChange: () => void) => { isEven: boolean }}
 */
function addSpacingChoice(parent, times, onChange) {
    const values = times.map(timeValue);
    const choice = { isEven: d3.quantile(values, 0.95) - d3.quantile(values, 0.05) <= (d3.max(values) - d3.min(values)) / 5 };
    const controls = add(parent, "div", "controls");
    const buttons = ["To the scale of time", "Evenly, in order"].map(text => add(controls, "button", "", text));
    const show = () => buttons.forEach((button, i) => button.setAttribute("aria-pressed", String(choice.isEven === (i === 1))));
    buttons.forEach((button, i) => {
        button.onclick = () => {
            choice.isEven = i === 1;
            show();
            onChange();
        };
    });
    show();
    return choice;
}
