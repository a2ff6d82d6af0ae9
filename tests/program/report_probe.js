// Added to a report by its test. It uses the page as a reader would, and leaves only what it saw.
{
    /** @type {(selector: string) => string} */
    const textOf = selector => document.querySelector(selector)?.textContent ?? "none";
    /** @type {(selector: string, type: string, clientX?: number) => void} */
    const send = (selector, type, clientX = 0) =>
        void document.querySelector(selector)?.dispatchEvent(new PointerEvent(type, { bubbles: true, clientX }));
    /** @type {(selector: string, key: string) => void} */
    const press = (selector, key) => void document.querySelector(selector)?.dispatchEvent(new KeyboardEvent("keydown", { key }));

    const seen = [`title: ${textOf("h1")}`, `summary: ${textOf(".summary")}`, `last: ${textOf(".split h3")}`];
    send(".timeline .chart", "pointermove");
    seen.push(`first: ${textOf(".split h3")}`);
    send(".timeline .chart", "pointerdown", innerWidth);
    seen.push(`rightmost: ${textOf(".split h3")}`);
    press(".timeline .chart", "ArrowLeft");
    seen.push(`one left: ${textOf(".split h3")}`, `largest: ${textOf(".parties tbody td")}`);
    send(".parties th button", "click");
    seen.push(`by name: ${textOf(".parties tbody td")}`);
    send(".edge", "click");
    seen.push(`lot: ${textOf(".lots p")}`, `hop: ${textOf(".lots td.time")}`, `command: ${textOf(".command")}`);
    press(".edge:last-of-type", "Enter");
    seen.push(`another lot: ${textOf(".lots p")}`);
    for (const kind of ["img", ".band", ".edge", ".edge.back", ".dot", ".policies tbody tr"])
        seen.push(`${kind}: ${document.querySelectorAll(kind).length}`);
    seen.push(`overflows: ${document.documentElement.scrollWidth > innerWidth}`, `rows: ${textOf(".parties tbody")}`);
    document.documentElement.replaceChildren(seen.join("\n"), "\n");
}
