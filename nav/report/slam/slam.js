// The page about a run of side-scan SLAM: links the map, the table and the close-ups.
"use strict";

const CLOSE_UPS = 3;
const CLOSE_UP_PIXELS = 440; // the side of each half
const CLOSE_UP_SEAM = 6;
const LEAST_CLOSE_UP = 130; // of the mosaic's pixels, along that side

/** @typedef {{closure: Closure, length: number, span: number, isBeside?: boolean}} CloseUp */

/**
 * @param {Closure} closure
 * @param {number} length of its object
 * @returns {CloseUp}
 */
function frameCloseUp(closure, length) {
  return { closure, length, span: Math.max(1.6 * closure.gapBefore + 2.5 * length, LEAST_CLOSE_UP * survey.pixel) };
}

/**
 * A wreck is too large to be matched as a point, but shows a correction best of all. The nearest closure says how
 * far its surroundings moved.
 * @param {Closure[]} closures
 * @returns {CloseUp[]}
 */
function frameLargestObject(closures) {
  const seenTwice = survey.contacts.filter((contact) => isOnMap(contact) && contact.sightings > 1);
  /** @type {(contact: Contact) => number} */
  const bulk = (contact) => (contact.length ?? 0) * (contact.height ?? 0);
  const [largest] = seenTwice.sort((a, b) => bulk(b) - bulk(a));
  if (!largest?.length || survey.closures.some((closure) => closure.contact === largest.id)) return [];

  const { place, length, id } = largest;
  const [near] = [...closures].sort((a, b) => distanceBetween(a.place, place) - distanceBetween(b.place, place));
  if (!near || distanceBetween(near.place, place) > length) return [];
  const span = Math.max(1.3 * length + near.gapBefore, LEAST_CLOSE_UP * survey.pixel);
  return [{ closure: { ...near, place, contact: id }, length, span, isBeside: true }];
}

/**
 * A correction shows best where both the object and the gap that was closed are large in the picture.
 * @returns {CloseUp[]}
 */
function chooseCloseUps() {
  const lengths = new Map(survey.contacts.map((contact) => [contact.id, contact.length ?? 0]));
  /** @type {(closeUp: CloseUp) => number} */
  const merit = ({ closure, length, span }) =>
    ((closure.gapBefore - closure.gapAfter) * (length + survey.pixel) ** 2) / span ** 2;
  const visible = survey.closures
    .filter((closure) => isOnMap(closure) && closure.evidence !== "control")
    .filter((closure) => closure.gapBefore - closure.gapAfter > 3 * survey.pixel);
  const candidates = visible.map((closure) => frameCloseUp(closure, lengths.get(closure.contact) ?? 0));

  const chosen = frameLargestObject(visible);
  for (const candidate of candidates.sort((a, b) => merit(b) - merit(a))) {
    const gaps = chosen.map((other) => distanceBetween(other.closure.place, candidate.closure.place));
    if (chosen.length < CLOSE_UPS && gaps.every((gap) => gap > candidate.span)) chosen.push(candidate);
  }
  return chosen;
}

/**
 * Where the original track put a place that was seen at a time.
 * @param {Pair} place
 * @param {number} time
 * @returns {Pair}
 */
function placeBefore(place, time) {
  const { corrected, original, turn } = trackPointAt(time);
  const [x, y] = rotated([place[0] - corrected[0], place[1] - corrected[1]], -(turn || 0) * DEGREE);
  return [original[0] + x, original[1] + y];
}

/**
 * One half of a close-up, with a ring around each view of the place.
 * @param {CanvasRenderingContext2D} pen
 * @param {string} label
 * @param {MapPicture} mosaic
 * @param {Pair[]} views
 * @param {CloseUp} closeUp
 */
function drawHalf(pen, label, mosaic, views, { length, span, isBeside }) {
  const [side, style] = [CLOSE_UP_PIXELS, getComputedStyle(pen.canvas)];
  const scale = side / span;
  const [left, top] = [0, 1].map((axis) => side / 2 - (scale * (views[0][axis] + views[1][axis])) / 2);
  pen.fillStyle = style.getPropertyValue("--sea");
  pen.fillRect(0, 0, side, side);
  mosaic.draw(pen, [left, top], scale, [0, side]);

  pen.strokeStyle = "#fffa";
  pen.lineWidth = 2;
  for (const [x, y] of isBeside ? [] : views) {
    pen.beginPath();
    pen.arc(left + x * scale, top + y * scale, Math.max(0.8 * length * scale, side / 14), 0, 2 * Math.PI);
    pen.stroke();
  }

  pen.font = "600 26px system-ui, sans-serif";
  pen.fillStyle = style.getPropertyValue("--control");
  pen.fillRect(0, 0, pen.measureText(label).width + 32, 46);
  pen.fillStyle = "#fff";
  pen.fillText(label, 16, 32);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {SurveyMap} map
 * @param {CloseUp} closeUp
 */
function drawCloseUp(canvas, map, closeUp) {
  const { place, times } = closeUp.closure;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const viewsBefore = times.map((time) => placeBefore(place, time));
  canvas.width = 2 * CLOSE_UP_PIXELS + CLOSE_UP_SEAM;
  canvas.height = CLOSE_UP_PIXELS;

  drawHalf(pen, "Before", map.before, viewsBefore, closeUp);
  pen.translate(CLOSE_UP_PIXELS + CLOSE_UP_SEAM, 0);
  drawHalf(pen, "After", map.after, [place, place], closeUp);
}

/** @param {SurveyMap} map */
function addCloseUps(map) {
  const closeUps = chooseCloseUps();
  byId("close-up-section").hidden = closeUps.length === 0;

  for (const closeUp of closeUps) {
    const { closure, span } = closeUp;
    const figure = addElement(byId("close-ups"), "figure");
    const button = Object.assign(addElement(figure, "button"), { title: "Show on the map" });
    const canvas = /** @type {HTMLCanvasElement} */ (addElement(button, "canvas"));
    const contact = survey.contacts.find(({ id }) => id === closure.contact);
    const subject = contact ? contactLabel(contact) : closure.contact ? "Object" : "Seabed";
    const caption = addElement(figure, "figcaption", subject);
    const gaps = `${formatLength(closure.gapBefore)} apart, now ${formatLength(closure.gapAfter)}`;
    addElement(caption, "span", closeUp.isBeside ? `${formatLength(closeUp.length)} long` : gaps);
    addElement(caption, "span", `view ${formatLength(span)} wide`, "faint");

    button.onclick = () => map.visit(closure.place, span);
    Promise.all([map.before.loaded, map.after.loaded]).then(() => drawCloseUp(canvas, map, closeUp));
  }
}

function describeContactList() {
  if (survey.contactCount === 0) return "No objects were found.";
  if (survey.contacts.length === survey.contactCount) return "Choose a contact to see it on the map.";
  return (
    `These are the ${formatNumber(survey.contacts.length, 0)} largest and surest contacts. ` +
    `The GeoJSON file has all ${formatNumber(survey.contactCount, 0)}.`
  );
}

function showSurvey() {
  addSummary();
  byId("contact-note").textContent = describeContactList();

  /** @param {Contact | undefined} contact */
  const select = (contact) => {
    dispatchEvent(new CustomEvent("contactchosen", { detail: contact }));
    table.select(contact);
    map.selected = contact;
    map.redraw();
  };
  const map = new SurveyMap(new MapPicture(survey.before), new MapPicture(survey.after), select);
  const table = new ContactTable((contact) => {
    select(contact);
    if (isOnMap(contact)) map.visit(contact.place, Math.max(40, 3 * (contact.length ?? 0)));
  });
  addCloseUps(map);
  return { map, table, select };
}

const slamPage = showSurvey();
