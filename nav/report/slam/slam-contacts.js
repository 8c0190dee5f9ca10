// The table of contacts, and the card about the one that is selected.
"use strict";

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {string} help
 * @property {(contact: Contact) => number | null} value to sort by
 * @property {(contact: Contact) => string} [text]
 * @property {string} [classes]
 */

/**
 * @param {number | null} value
 * @param {number} decimals
 */
function formatCell(value, decimals, unit = "") {
  if (!isKnown(value)) return "–";
  return formatNumber(value, decimals, unit).replace("-", "−");
}

/** @type {Column[]} */
const CONTACT_COLUMNS = [
  { title: "Contact", help: "Its number, as in landmarks.geojson", value: (contact) => contact.id },
  {
    title: "Size, m",
    help: "Length by width",
    value: (contact) => contact.length,
    text: (contact) => `${formatCell(contact.length, 1)} × ${formatCell(contact.width, 1)}`,
  },
  {
    title: "Height",
    help: "From its shadow; negative for a pit",
    value: (contact) => contact.height,
    text: (contact) => formatCell(contact.height, 1, " m"),
  },
  {
    title: "Looks",
    help: "How often the sonar saw it",
    value: (contact) => contact.sightings,
    text: (contact) => formatCell(contact.sightings, 0),
  },
  {
    title: "Confidence",
    help: "That it is an object",
    value: (contact) => contact.confidence,
    text: (contact) => formatCell(100 * contact.confidence, 0, " %"),
    classes: "minor",
  },
];

/**
 * @param {Element} parent
 * @param {Contact} contact
 */
function addChip(parent, contact) {
  if (contact.chip) Object.assign(addElement(parent, "img"), { src: contact.chip, alt: "" });
}

/** @param {Contact} contact */
function describeKind(contact) {
  return contact.kind === "unknown" ? "unclassed" : contact.kind;
}

/** @param {Contact} contact */
function fillCard(contact) {
  const card = byId("card");
  card.replaceChildren();
  addChip(card, contact);

  const latitude = `${Math.abs(contact.latitude).toFixed(6)}° ${contact.latitude < 0 ? "S" : "N"}`;
  const longitude = `${Math.abs(contact.longitude).toFixed(6)}° ${contact.longitude < 0 ? "W" : "E"}`;
  const text = addElement(card, "div");
  addElement(text, "b", `C${contact.id}, ${describeKind(contact)}${contact.isCut ? ", partly out of view" : ""}`);
  addElement(text, "div", `${latitude}, ${longitude}`);
  if (isKnown(contact.sigma)) addElement(text, "div", `Position uncertain by ${formatLength(contact.sigma)} (1σ)`);
  addElement(
    text,
    "div",
    `${formatCount(contact.sightings, "look")}, ${formatCell(100 * contact.confidence, 0)} % confidence`,
  );
}

class ContactTable {
  /** @param {(contact: Contact) => void} onPick */
  constructor(onPick) {
    this.rows = new Map(survey.contacts.map((contact) => [contact, this.addRow(contact, onPick)]));
    this.heads = CONTACT_COLUMNS.map((column, index) => {
      const head = addElement(byId("columns"), "th", "", index > 0 ? `number ${column.classes ?? ""}` : "");
      Object.assign(addElement(head, "button", column.title), {
        title: column.help,
        onclick: () => this.sort(index),
      });
      return head;
    });
    this.sort(1);
  }

  /**
   * @param {Contact} contact
   * @param {(contact: Contact) => void} onPick
   */
  addRow(contact, onPick) {
    const row = addElement(byId("contacts"), "tr");
    const button = addElement(addElement(row, "td"), "button");
    addChip(button, contact);
    addElement(addElement(button, "span", `C${contact.id}`), "small", describeKind(contact));

    for (const { text, classes } of CONTACT_COLUMNS)
      if (text) addElement(row, "td", text(contact), `number ${classes ?? ""}`);
    row.onclick = () => onPick(contact);
    return row;
  }

  /**
   * Numbers of contacts rise at first, and the rest fall. Sorting again turns the order. Unknown values come last.
   * @param {number} index of the column
   */
  sort(index) {
    const last = this.heads[index].getAttribute("aria-sort");
    const rises = last ? last === "descending" : index === 0;
    for (const head of this.heads) head.removeAttribute("aria-sort");
    this.heads[index].setAttribute("aria-sort", rises ? "ascending" : "descending");

    /** @type {(contact: Contact) => number} */
    const key = (contact) => {
      const value = CONTACT_COLUMNS[index].value(contact);
      return isKnown(value) ? value * (rises ? 1 : -1) : Infinity;
    };
    const sorted = [...this.rows].sort(([a], [b]) => key(a) - key(b) || a.id - b.id);
    byId("contacts").append(...sorted.map(([, row]) => row));
    byId("list").scrollTop = 0;
  }

  /**
   * Marks its row, and scrolls the table, but not the page, to it.
   * @param {Contact | undefined} selected
   */
  select(selected) {
    for (const [contact, row] of this.rows) row.setAttribute("aria-current", String(contact === selected));
    byId("card").hidden = !selected;
    if (!selected) return;

    fillCard(selected);
    const [list, row] = [byId("list"), /** @type {HTMLElement} */ (this.rows.get(selected))];
    const highest = row.offsetTop - this.heads[0].offsetHeight;
    const lowest = row.offsetTop + row.offsetHeight - list.clientHeight;
    list.scrollTop = Math.max(lowest, Math.min(list.scrollTop, highest));
  }
}
