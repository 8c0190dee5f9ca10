// What a survey's report has beyond that of SLAM, and the edits that are made in it.
// Times are in milliseconds since 1970. A range is negative to port.
"use strict";

/**
 * What is not said is empty or null.
 * @typedef {object} Edit
 * @property {"open" | "accepted" | "rejected"} status
 * @property {string} name
 * @property {string} class
 * @property {string} note
 * @property {number | null} length
 * @property {number | null} width
 * @property {number | null} height
 */

/**
 * @typedef {object} ContactView
 * @property {string} label its lasting id
 * @property {"detected" | "added" | "kept"} origin
 * @property {Edit} edit
 * @property {number} time of its best look, which the rest describes
 * @property {number} side -1 for port and 1 for starboard
 * @property {number} range on the ground
 * @property {number} altitude
 * @property {number} chipPixel metres
 */

/**
 * @typedef {object} ContactHistory
 * @property {Pair[]} looks each a time, and a slant range in centimetres
 * @property {(number | null)[]} ownSizes the detector's length, width and height
 * @property {boolean} [isNew] it was added on this page
 */

/** @typedef {Contact & ContactView & ContactHistory} SurveyContact */

/**
 * Each outline or line is a run of places, as x, y, x, y ... in centimetres.
 * @typedef {object} CoverageData
 * @property {number} area
 * @property {number} once the share that was seen
 * @property {number} twice
 * @property {number} isOwnOutline no area was given
 * @property {number} gapCount
 * @property {number} largestGap
 * @property {number[][]} outline
 * @property {number[][]} gaps
 * @property {number[][]} lines
 */

/**
 * @typedef {object} PackageData
 * @property {{depth_area_m2?: number, mean_depth_m?: number, greatest_depth_m?: number}} figures
 * @property {SurveyContact[]} contacts
 * @property {{file: string, first: number, last: number, length: number, heading: number}[]} lines
 * @property {{stride: number, stripRows: number, strips: string[], rows: (number | null)[][]}} waterfall
 * @property {CoverageData} [coverage]
 * @property {string} edits the file of those that this run was given
 * @property {string[]} unfit
 */

const delivery = /** @type {PackageData} */ (/** @type {unknown} */ (survey));
const SIZE_NAMES = /** @type {const} */ (["length", "width", "height"]);

/**
 * Makes the table and the map show its edit.
 * @param {SurveyContact} contact
 */
function showEdit(contact) {
  const { edit } = contact;
  const kind = edit.class || (contact.origin === "added" ? "added" : describeKind(contact));
  for (const [index, size] of SIZE_NAMES.entries()) contact[size] = edit[size] ?? contact.ownSizes[index];
  contact.status = edit.status === "open" ? undefined : edit.status;
  contact.caption = [edit.name, kind].filter(Boolean).join(", ");
}

/** @param {string} text as a value in the edits file, with C's escapes */
function quoteValue(text) {
  /** @type {Record<string, string>} */
  const named = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\0": "" };
  /** @type {(letter: string) => string} */
  const escape = (letter) =>
    named[letter] ?? (letter < " " ? `\\${letter.charCodeAt(0).toString(8).padStart(3, "0")}` : letter);
  return `"${[...text].map(escape).join("")}"`;
}

/** @param {SurveyContact} contact */
function spellContact({ label, edit, looks, isNew }) {
  const lines = [`[contact ${label}]`];
  for (const [time, range] of isNew ? looks : []) {
    const side = range < 0 ? "port" : "starboard";
    lines.push(`look = ${new Date(time).toISOString()} ${side} ${Math.abs(range / 100).toFixed(2)}`, "origin = added");
  }

  lines.push(`status = ${edit.status}`);
  for (const key of /** @type {const} */ (["name", "class", "note"])) lines.push(`${key} = ${quoteValue(edit[key])}`);
  for (const key of SIZE_NAMES) lines.push(`${key} = ${edit[key]?.toFixed(2) ?? ""}`.trim());
  return lines.join("\n");
}

/** @param {Pair[]} points each a time and a slant range */
function spellStretch(points) {
  const lines = points.map(([time, range]) => `point = ${new Date(time).toISOString()} ${range.toFixed(3)}`);
  return ["[bottom]", ...lines].join("\n");
}

/**
 * @param {string} section as spellStretch writes it
 * @returns {Pair[]}
 */
function readStretch(section) {
  return [...section.matchAll(/^point = (\S+) (\S+)$/gm)].map(([, time, range]) => [Date.parse(time), Number(range)]);
}

/** The changes that were made on this page. */
class EditLog {
  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
    /** @type {{contact?: SurveyContact, key?: string, undo: () => void}[]} */
    this.steps = [];
    this.isSaved = true;

    // A run writes the bottom line after all else.
    const [contacts, ...bottoms] = delivery.edits.split("\n[bottom]\n");
    this.earlierContacts = contacts;
    this.stretches = bottoms.map(readStretch);
  }

  /** @param {EditLog["steps"][number]} step which has been done. Typing on in one field is one step. */
  record(step) {
    const last = this.steps[this.steps.length - 1];
    if (!step.key || last?.key !== step.key || last.contact !== step.contact) this.steps.push(step);
    this.isSaved = false;
    this.onChange();
  }

  undo() {
    this.steps.pop()?.undo();
    this.isSaved = false;
    this.onChange();
  }

  /** @param {Pair[][]} stretches all that are redrawn of the bottom line */
  setStretches(stretches) {
    const before = this.stretches;
    this.stretches = stretches;
    this.record({ undo: () => (this.stretches = before) });
  }

  /** The earlier edits, and then these, which overrule them. */
  spell() {
    const contacts = new Set(this.steps.flatMap(({ contact }) => (contact ? [contact] : [])));
    const sections = [...[...contacts].map(spellContact), ...this.stretches.map(spellStretch)];
    return this.earlierContacts + sections.map((section) => `\n${section}\n`).join("");
  }

  save() {
    const href = URL.createObjectURL(new Blob([this.spell()], { type: "text/plain" }));
    Object.assign(document.createElement("a"), { href, download: "edits.txt" }).click();
    this.isSaved = true;
    this.onChange();
  }
}
