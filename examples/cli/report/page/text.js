// The page's data, and its values as text.

/** @type {ReportData} */
const report = JSON.parse(document.getElementById("data")?.textContent ?? "");

/**
 * With its thousands set apart.
 * @type {(amount: string | number) => string}
 */
const amountText = amount => String(amount).replace(/^\d{5,}/, whole => whole.replace(/\B(?=(\d{3})+$)/g, "\u202F"));

/**
 * For an axis or a diagram.
 * @type {(amount: string | number) => string}
 */
const roughText = amount =>
    Math.abs(+amount) >= 1e15 || Math.abs(+amount) < 1000 ? d3.format(".3~g")(amount) : d3.format(".3~s")(amount).replace("G", "B");

/** @type {(share: number) => string} */
const shareText = share => (share > 0 && share < 0.0005 ? "<0.1%" : d3.format(".1%")(share || 0));

/** @type {(count: number, one: string, many?: string) => string} */
const counted = (count, one, many = `${one}s`) => `${amountText(count)} ${count === 1 ? one : many}`;

const isDated = report.dated || report.time_unit !== null;

/**
 * A date with no offset is drawn as it is written.
 * @type {(time: string) => number}
 */
function timeValue(time) {
    if (report.dated) return Date.parse(time.endsWith("Z") ? time : `${time}Z`);
    return report.time_unit ? +time * { s: 1e3, ms: 1, us: 1e-3, ns: 1e-6 }[report.time_unit] : +time;
}

/** @type {(time: string) => string} */
function timeText(time) {
    const date = report.time_unit && new Date(timeValue(time)).toJSON();
    return (date ? date.replace(".000", "") : time).replace("T", " ");
}

/**
 * Characters that control or turn the text are shown as escapes.
 * @type {(text: string) => string}
 */
const visible = text =>
    text.replace(/[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, c => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** @type {(party: Party) => string} */
const titleOf = party => visible(party.label ?? party.name ?? party.kind);

/** @type {(party: Party) => string} */
const fullTitleOf = party => (party.label && party.name ? `${visible(party.label)} (${visible(party.name)})` : titleOf(party));

/** @type {(text: string, most: number) => string} */
function shortened(text, most) {
    const characters = [...text];
    return characters.length <= most ? text : `${characters.slice(0, most - 5).join("")}\u2026${characters.slice(-4).join("")}`;
}

/** @type {(text: string) => string} */
const capitalised = text => text.charAt(0).toUpperCase() + text.slice(1);

/** @type {(asset: string | null) => string} */
const unitOf = asset => shortened(visible(asset ?? report.unit ?? ""), 14);

/**
 * For a sentence, which cuts a long fraction short. The tables have all digits.
 * @type {(amount: string, asset: string | null) => string}
 */
const withUnit = (amount, asset) => `${amountText(amount).replace(/(\.0*[1-9]\d{3})\d{5,}$/, "$1\u2026")} ${unitOf(asset)}`.trim();

/** @type {(title: string, asset: string | null) => string} */
const headingWithUnit = (title, asset) => (unitOf(asset) ? `${title}, ${unitOf(asset)}` : title);

/** @type {Record<string, string>} */
const policyRules = {
    fifo: "what arrived first leaves first",
    lifo: "what arrived last leaves first",
    lrb: "what was born first leaves first",
    mrb: "what was born last leaves first",
    priority: "what has the highest priority leaves first",
    libr: "what is traced leaves last",
};

/** @type {(policy: string) => string} */
const ruleOf = policy => policyRules[policy] ?? "a payment takes the same share of all that is there";
