// The page's words: readings, the sensors' health and the lists. Text only ever enters the page as text nodes.

/**
 * @typedef {import("./messages.js").Health} Health
 * @typedef {import("./survey.js").Survey} Survey
 */

const CONTACTS_LISTED = 100;

/** @type {Record<string, [string, string]>} For each state, its class and its words. */
const STATES = {
  connecting: ["waiting", "connecting"],
  good: ["good", ""],
  silent: ["fault", "silent"],
  garbage: ["fault", "sending garbage"],
  down: ["fault", "disconnected"],
  ended: ["waiting", "ended"],
};

/**
 * Leaves the same words alone, so that they can be selected and are not read out again.
 * @param {string} id
 * @param {string} text
 */
export function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/**
 * Keeps the items that have not changed, so that a click on one is not lost.
 * @param {string} id
 * @param {HTMLElement[]} items
 */
function setItems(id, items) {
  const list = byId(id);
  items.forEach((item, i) => {
    if (!list.children[i]) list.append(item);
    else if (!list.children[i].isEqualNode(item)) list.children[i].replaceWith(item);
  });
  while (list.children.length > items.length) list.lastElementChild?.remove();
}

/**
 * @param {?number | undefined} value
 * @param {number} decimals
 * @param {string} unit
 */
function formatReading(value, decimals, unit) {
  return typeof value === "number" ? Number(value.toFixed(decimals)).toFixed(decimals) + unit : "–";
}

/** @param {Survey} survey */
export function showReadings({ vehicle }) {
  setText("depth", formatReading(vehicle?.depth, 1, " m"));
  setText("altitude", formatReading(vehicle?.altitude, 1, " m"));
  setText("heading", formatReading(vehicle?.heading_deg && Math.round(vehicle.heading_deg) % 360, 0, "°"));
  setText("speed", formatReading(vehicle?.speed, 1, " m/s"));
  setText("position", vehicle ? formatPosition(vehicle) : "–");
}

/** @param {Health} health */
function makeChip(health) {
  const [className, words] = STATES[health.state];
  const rate = formatReading(health.rate, (health.rate ?? 0) < 2 ? 1 : 0, " Hz");
  const counts = `${health.garbage_bytes} unreadable bytes, ${health.reconnections} reconnections`;
  const chip = makeElement("li", `${health.sensor} ${words}`, className);

  if (!words) chip.append(makeElement("span", rate, "rate"));
  return Object.assign(chip, { title: `${health.location} ${health.protocol}\n${counts}` });
}

/**
 * @param {Survey} survey
 * @param {string} linkFault what is wrong with the page's own link, which hides all other faults
 */
export function showHealth(survey, linkFault) {
  const sensors = [...survey.sensors].sort(([a], [b]) => a.localeCompare(b)).map(([, health]) => health);
  const faults = sensors
    .filter(({ state }) => STATES[state][0] === "fault" && !survey.hasEnded)
    .map(({ sensor, location, state, detail }) => `${sensor} at ${location} is ${STATES[state][1]}. ${detail}`);

  setItems("sensors", sensors.map(makeChip));
  setItems(
    "faults",
    (linkFault ? [linkFault] : faults).map((text) => makeElement("li", text, "fault")),
  );
}

/**
 * A line of a list, whose buttons say in their data what they are about.
 * @param {string} title
 * @param {string} text
 * @param {{latitude: ?number, longitude: ?number}} place
 */
function makeEntry(title, text, { latitude, longitude }) {
  const [item, button] = [makeElement("li"), makeElement("button", "", "entry")];
  const place = latitude === null || longitude === null ? null : { latitude, longitude };

  button.append(makeElement("strong", title), makeElement("span", text));
  button.append(makeElement("span", place ? formatPosition(place) : "No position yet", "note"));
  if (place) button.dataset.place = JSON.stringify(place);
  item.append(button);
  return item;
}

/** @param {import("./messages.js").Mark} mark */
function makeMarkEntry(mark) {
  const [item, remove] = [makeEntry(mark.name, mark.note, mark), makeElement("button", "✕", "remove")];

  remove.dataset.remove = String(mark.id);
  remove.setAttribute("aria-label", `Remove ${mark.name}`);
  item.append(remove);
  return item;
}

/** @param {import("./messages.js").Contact} contact */
function makeContactEntry(contact) {
  const size = `${formatReading(contact.length, 1, "")} × ${formatReading(contact.width, 1, " m")}`;
  const height = contact.height
    ? `, ${Math.abs(contact.height).toFixed(1)} m ${contact.height < 0 ? "deep" : "high"}`
    : "";
  return makeEntry(`C${contact.id}`, size + height, contact);
}

/** @param {Survey} survey */
export function showLists({ marks, contacts }) {
  /** @type {(a: {id: number}, b: {id: number}) => number} */
  const newestFirst = (a, b) => b.id - a.id;

  setText("show-list", `Marks ${marks.size} · Detected ${contacts.size}`);
  if (byId("list").hidden) return;

  byId("no-marks").hidden = marks.size > 0;
  setItems("marks", [...marks.values()].sort(newestFirst).map(makeMarkEntry));
  setItems("contacts", [...contacts.values()].sort(newestFirst).slice(0, CONTACTS_LISTED).map(makeContactEntry));
  const isCut = contacts.size > CONTACTS_LISTED;
  setText("contact-note", isCut ? `The newest ${CONTACTS_LISTED}.` : contacts.size ? "" : "Nothing yet.");
}
