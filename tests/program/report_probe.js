// Added to a report by its test. It uses the page as a reader would, and leaves only what it saw.
{
    /** @type {(selector: string) => string} */
    const textOf = selector => document.querySelector(selector)?.textContent ?? "none";
    /** @type {(selector: string, type: string, clientX?: number) => void} */
    const send = (selector, type, clientX = 0) =>
        void document.querySelector(selector)?.dispatchEvent(new PointerEvent(type, { bubbles: true, clientX }));

    const seen = [`title: ${textOf("h1")}`, `summary: ${textOf(".summary")}`, `last: ${textOf(".split h3")}`];
    send(".timeline .chart", "pointermove");
    seen.push(`first: ${textOf(".split h3")}`, `largest: ${textOf(".parties tbody td")}`);
    send(".parties th button", "click");
    seen.push(`by name: ${textOf(".parties tbody td")}`);
    send(".edge", "click");
    seen.push(`lot: ${textOf(".lots p")}`, `hop: ${textOf(".lots td.time")}`, `command: ${textOf(".command")}`);
    for (const kind of ["img", ".band", ".edge", ".edge.back", ".dot", ".policies tbody tr"])
        seen.push(`${kind}: ${document.querySelectorAll(kind).length}`);
    seen.push(`overflows: ${document.documentElement.scrollWidth > innerWidth}`, `rows: ${textOf(".parties tbody")}`);
    document.documentElement.replaceChildren(seen.join("\n"), "\n");
}
