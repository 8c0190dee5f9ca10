// The table of contacts, and the card about the one that is selected.
"use strict";

const ROW_BATCH = 100; // rows are made as the table is scrolled, so that thousands open at once

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {string} help
 * @property {(contact: Contact) => number | null} value to sort by
 * @property {(contact: Contact) => string} [text]
 * @property {string} [classes]
 */

/** @type {Column[]} */
const CONTACT_COLUMNS = [
  { title: "Contact", help: "As in the lists of contacts", value: (contact) => contact.time ?? contact.id },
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
    text: (contact) => formatCell(100 * (contact.confidence ?? NaN), 0, " %"),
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
function fillCard(contact) {
  const card = byId("card");
  card.replaceChildren();
  addChip(card, contact);

  const text = addElement(card, "div");
  const cut = contact.isCut ? ", partly out of view" : "";
  addElement(text, "b", `${contactLabel(contact)}, ${describeKind(contact)}${cut}`);
  addElement(text, "div", formatPosition(contact));
  if (isKnown(contact.sigma)) addElement(text, "div", `Position uncertain by ${formatLength(contact.sigma)} (1σ)`);
  addElement(
    text,
    "div",
    `${formatCount(contact.sightings, "look")}, ${formatCell(100 * (contact.confidence ?? NaN), 0)} % confidence`,
  );
}

class ContactTable {
  /** @param {(contact: Contact) => void} onPick */
  constructor(onPick) {
    this.onPick = onPick;
    /** @type {Contact[]} */
    this.order = [];
    /** @type {Contact | undefined} */
    this.selected = undefined;
    this.body = /** @type {HTMLTableSectionElement} */ (byId("contacts"));
    this.heads = CONTACT_COLUMNS.map((column, index) => {
      const head = addElement(byId("columns"), "th", "", index > 0 ? `number ${column.classes ?? ""}` : "");
      Object.assign(addElement(head, "button", column.title), {
        title: column.help,
        onclick: () => this.sort(index),
      });
      return head;
    });

    const list = byId("list");
    list.onscroll = () => {
      if (list.scrollHeight - list.scrollTop < 3 * list.clientHeight) this.extend(this.body.rows.length + ROW_BATCH);
    };
    addEventListener("beforeprint", () => this.extend(Infinity));
    this.sort(1);
  }

  /**
   * @param {HTMLElement} row
   * @param {Contact} contact
   */
  fillRow(row, contact) {
    row.replaceChildren();
    const button = addElement(addElement(row, "td"), "button");
    addChip(button, contact);
    addElement(addElement(button, "span", contactLabel(contact)), "small", contact.caption ?? describeKind(contact));

    for (const { text, classes } of CONTACT_COLUMNS)
      if (text) addElement(row, "td", text(contact), `number ${classes ?? ""}`);
    row.classList.remove(...row.classList);
    if (contact.status) row.classList.add(contact.status);
    row.setAttribute("aria-current", String(contact === this.selected));
    row.onclick = () => this.onPick(contact);
  }

  /** @param {number} count of the rows that there shall be */
  extend(count) {
    for (const contact of this.order.slice(this.body.rows.length, count))
      this.fillRow(addElement(this.body, "tr"), contact);
  }

  /** @param {Contact} contact which has changed */
  refresh(contact) {
    const row = this.body.rows[this.order.indexOf(contact)];
    if (row) this.fillRow(row, contact);
  }

  /** @param {Contact[]} order */
  show(order) {
    this.order = order;
    this.body.replaceChildren();
    this.extend(ROW_BATCH);
    byId("list").hidden = order.length === 0;
    byId("list").scrollTop = 0;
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
    this.show([...survey.contacts].sort((a, b) => key(a) - key(b) || a.id - b.id));
  }

  /**
   * Marks its row, and scrolls the table, but not the page, to it.
   * @param {Contact | undefined} selected
   */
  select(selected) {
    const index = selected ? this.order.indexOf(selected) : -1;
    this.selected = selected;
    this.extend(index + 1);
    for (const [at, row] of [...this.body.rows].entries()) row.setAttribute("aria-current", String(at === index));
    byId("card").hidden = !selected;
    if (!selected) return;

    fillCard(selected);
    const [list, row] = [byId("list"), this.body.rows[index]];
    const highest = row.offsetTop - this.heads[0].offsetHeight;
    const lowest = row.offsetTop + row.offsetHeight - list.clientHeight;
    list.scrollTop = Math.max(lowest, Math.min(list.scrollTop, highest));
  }
}
