// Uses a report as a reader would, and prints what it sees:  node reader.js PAGE WIDTH ACTIVITY...
const { execFileSync } = require("child_process");
const { readFileSync, writeFileSync } = require("fs");
const { Browser } = require("./browser.js");

const say = (what, seen) => console.log(`${what}: ${seen}`);
const focused = page => page.run(() => document.activeElement.tagName.toLowerCase());

const activities = {
    async read(page) {
        for (const selector of ["h1", ".assets", ".finding p", ".finding li", "h2", ".axis-title", ".node.event", ".alerts p", ".command"])
            for (const text of await page.texts(selector)) say(selector, text);
        for (const selector of [".finding tbody tr", ".parties tbody tr", ".citations tbody tr", ".alerts tbody tr"])
            for (const line of await page.run(selector =>
                Array.from(document.querySelectorAll(selector), row => Array.from(row.children, cell => cell.textContent).join("|")), selector))
                say(selector.split(" ")[0], line);
        for (const kind of ["img", ".band", ".arrow", ".arrow.back", ".dot", ".policies tbody tr"]) say(kind, (await page.texts(kind)).length);
        say("overflows", await page.run(() => document.documentElement.scrollWidth > innerWidth));
        say("clipped tables", await page.run(() => Array.from(document.querySelectorAll(".stacking"))
            .filter(table => table.parentElement.scrollWidth > table.parentElement.clientWidth).length));
    },

    async point(page) {
        say("last", await page.text(".split h3"));
        await page.click(".timeline .chart", { across: 0.01 });
        say("first", await page.text(".split h3"));
        await page.click(".timeline .chart", { across: 0.99 });
        say("rightmost", await page.text(".split h3"));
        await page.press("ArrowLeft");
        say("one left", await page.text(".split h3"));
        await page.click(".parties th button");
        say("by name", await page.text(".parties tbody td"));
    },

    /** In the first few views, each amount must open the rows of its own arrow. */
    async arrows(page) {
        let [clicked, wrong] = [0, 0];
        for (let view = 0; view < Math.min(4, (await page.texts(".routes select:first-of-type option")).length); ++view) {
            if (view > 0) await page.click(".parties [data-word=routes]", { index: view - 1 });
            for (const [index, title] of (await page.texts(".amount title")).entries()) {
                await page.click(".amount", { index });
                const isOwn = (await page.text(".citations h3")) === `The rows from ${title.slice("From ".length, title.lastIndexOf(":"))}`;
                ++clicked;
                if (!isOwn || (await page.texts(".citations tbody tr")).length === 0) ++wrong;
            }
        }
        say("arrows", `${clicked} clicked, ${wrong} wrong`);
    },

    /** Chooses the largest party in the diagram, and takes its rows away. */
    async cite(page) {
        const name = await page.text(".parties tbody bdi");
        await page.click(".node", { index: (await page.texts(".node title")).findIndex(title => title.startsWith(name)) });
        say("chosen", await page.text(".citations h3"));
        say("coverage", await page.text(".coverage"));
        await page.click(".citations .controls button");
        const copied = await page.clipboard();
        say("copied", copied.replace(/\r/g, ""));
        await Promise.all([page.next("download"), page.click(".citations .controls button", { index: 1 })]);
        say("download is the same", readFileSync("rows.csv", "utf8") === `\uFEFF${copied}`);
    },

    async select(page) {
        await page.click(".parties tbody .long", { across: 0.03, count: 2 });
        say("selected", `[${await page.run(() => String(getSelection()))}]`);
    },

    async keys(page) {
        await page.tabTo(".parties [data-word=copy]");
        await page.press("Enter");
        say("copied by key", await page.clipboard());
        await page.tabTo(".parties [data-word=routes]");
        await page.press(" ");
        say("by key", `${await page.text(".citations h3")}, with the focus on ${await focused(page)}`);
        await page.tabTo(".amount");
        say("outline", await page.run(() => getComputedStyle(document.activeElement).outlineStyle));
        await page.press(" ");
        say("by space", await page.text(".citations h3"));
        await page.tabTo(".policies .controls button");
        await page.press("Enter");
        say("unfolded", `${(await page.texts(".policies .unfolded")).length}, with the focus on ${await focused(page)}`);
    },

    async print(page) {
        writeFileSync("page.pdf", (await page.send("Page.printToPDF")).data, "base64");
        const pages = execFileSync("pdftotext", ["-layout", "page.pdf", "-"], { encoding: "utf8" }).split("\f");
        const payee = /^ *payee-\d+ +\d+ +[\d.]+% +\d+$/m;
        const withRows = pages.filter(text => payee.test(text));
        say("several pages of payees", withRows.length > 1);
        say("of those without headings", withRows.filter(text => !/Holder\s+Held.*Received/.test(text)).length);
        say("printed payees", pages.join("\n").match(new RegExp(payee, "gm"))?.length);
        say("printed hints", pages.join(" ").match(/Click|Choose|Point at|Show all|Copy/g)?.length ?? 0);
    },
};

(async () => {
    const [path, width, ...wanted] = process.argv.slice(2);
    const page = new Browser();
    try {
        await page.open(path, +width);
        for (const name of wanted) await activities[name](page);
        if (page.errors.length > 0) throw new Error(page.errors.join("\n"));
    } finally {
        await page.close();
    }
})();
