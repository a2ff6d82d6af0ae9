// Headless Chromium with one page, driven through its DevTools pipe by real clicks and keys.
const { spawn } = require("child_process");
const { once } = require("events");
const { resolve } = require("path");
const { pathToFileURL } = require("url");

class Browser {
    constructor() {
        const flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync --disable-background-networking " +
            "--disable-component-update --user-data-dir=profile --remote-debugging-pipe" + (process.geteuid() === 0 ? " --no-sandbox" : "");
        this.child = spawn("chromium", flags.split(" "), { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
        this.waiting = new Map();
        this.errors = [];
        this.sent = 0;
        let unread = "";
        this.child.stdio[4].setEncoding("utf8").on("data", text => {
            const messages = (unread + text).split("\0");
            unread = messages.pop();
            for (const message of messages) this.receive(JSON.parse(message));
        });
    }

    receive(message) {
        if (message.method === "Runtime.exceptionThrown") this.errors.push(message.params.exceptionDetails.exception.description);
        if (message.params?.state === "completed") this.waiting.get("download")?.(message);
        this.waiting.get(message.id ?? message.method)?.(message);
    }

    next(event) {
        return new Promise(done => this.waiting.set(event, done));
    }

    async send(method, params = {}) {
        const sessionId = method.startsWith("Browser.") ? undefined : this.session;
        this.child.stdio[3].write(`${JSON.stringify({ id: ++this.sent, method, params, sessionId })}\0`);
        const { result, error } = await this.next(this.sent);
        if (error) throw new Error(`${method}: ${error.message}`);
        return result;
    }

    async open(path, width) {
        const { targetId } = await this.send("Target.createTarget", { url: "about:blank" });
        this.session = (await this.send("Target.attachToTarget", { targetId, flatten: true })).sessionId;
        await this.send("Browser.grantPermissions", { permissions: ["clipboardReadWrite", "clipboardSanitizedWrite"] });
        await this.send("Browser.setDownloadBehavior", { behavior: "allow", downloadPath: resolve("."), eventsEnabled: true });
        await this.send("Emulation.setDeviceMetricsOverride", { width, height: 900, deviceScaleFactor: 1, mobile: false });
        await this.send("Emulation.setFocusEmulationEnabled", { enabled: true });
        for (const domain of ["Page", "Runtime"]) await this.send(`${domain}.enable`);
        await Promise.all([this.next("Page.loadEventFired"), this.send("Page.navigate", { url: pathToFileURL(path).href })]);
    }

    /** Runs a function in the page. */
    async run(work, ...values) {
        const expression = `(${work})(...${JSON.stringify(values)})`;
        const { result, exceptionDetails } = await this.send("Runtime.evaluate", { expression, returnByValue: true, awaitPromise: true });
        if (exceptionDetails) throw new Error(`${expression}: ${exceptionDetails.exception.description}`);
        return result.value;
    }

    texts(selector) {
        return this.run(selector => Array.from(document.querySelectorAll(selector), element => element.textContent), selector);
    }

    async text(selector) {
        return (await this.texts(selector))[0] ?? "none";
    }

    /** Clicks whatever lies on top at that place in the element. */
    async click(selector, { index = 0, across = 0.5, count = 1 } = {}) {
        const place = await this.run((selector, index, across) => {
            const element = document.querySelectorAll(selector)[index];
            element.scrollIntoView({ block: "center", inline: "center" });
            const { left, top, width, height } = element.getBoundingClientRect();
            return { x: left + across * width, y: top + height / 2 };
        }, selector, index, across);
        for (let clickCount = 1; clickCount <= count; ++clickCount)
            for (const type of ["mousePressed", "mouseReleased"])
                await this.send("Input.dispatchMouseEvent", { type, ...place, button: "left", clickCount });
    }

    async press(key) {
        const [windowsVirtualKeyCode, text] = { Tab: [9], Enter: [13, "\r"], " ": [32, " "], ArrowLeft: [37], ArrowDown: [40] }[key];
        await this.send("Input.dispatchKeyEvent", { type: "keyDown", key, windowsVirtualKeyCode, text });
        await this.send("Input.dispatchKeyEvent", { type: "keyUp", key, windowsVirtualKeyCode });
    }

    async tabTo(selector) {
        for (let presses = 0; presses < 500; ++presses) {
            await this.press("Tab");
            if (await this.run(selector => document.activeElement.matches(selector), selector)) return;
        }
        throw new Error(`the keyboard does not reach ${selector}`);
    }

    /** Once the page has said that it has copied something. */
    async clipboard() {
        while ((await this.text("#status")) === "");
        await this.run(() => document.getElementById("status").replaceChildren());
        return this.run(() => navigator.clipboard.readText());
    }

    async close() {
        await Promise.race([this.send("Browser.close").then(() => once(this.child, "exit")), once(this.child, "exit")]);
    }
}

module.exports = { Browser };
