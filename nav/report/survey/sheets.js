// A sheet for each contact, which prints on a page of its own.
"use strict";

const SHEET_BATCH = 20; // sheets are made as the page is scrolled, and all of them for printing
const LEAST_SURROUNDINGS = 40; // metres across the close map
const ELLIPSE_95 = 2.448; // standard deviations that hold 95 % in the plane

/**
 * @typedef {object} ContactCertainty
 * @property {Pair} sigmas along the axes of its position's ellipse, the longer first
 * @property {number} sigmaDirection of that, in degrees from true north
 * @property {number | null} heightSigma
 * @property {number} heading of the sonar, in degrees
 * @property {Pair} chipSize in pixels
 * @property {Pair} [grid] its easting and northing
 */

/** @typedef {Contact & ContactView & ContactCertainty} SheetContact */

/**
 * @typedef {Origin & Pick<SlamData, "figures" | "pixel" | "north" | "after"> &
 *   {crs: string, version: string, hasTrackError: number, contacts: SheetContact[]}} SheetData
 */

const sheetData = /** @type {SheetData} */ (reportData());

/**
 * A square picture that is so many metres wide, with a scale bar.
 * @param {Element} parent
 * @param {string} caption
 * @param {Pair} middle
 * @param {number} span
 * @param {(view: SVGElement) => void} fill
 */
function addSheetPicture(parent, caption, [x, y], span, fill) {
  const figure = addElement(parent, "figure");
  const view = addSvg(figure, "svg", { viewBox: [x - span / 2, y - span / 2, span, span].join(" "), role: "img" });
  const bar = roundUp(span / 8);
  addSvg(view, "rect", { x: x - span, y: y - span, width: 2 * span, height: 2 * span, fill: "#101820" });
  fill(view);

  addSvg(view, "path", { class: "scale-bar", d: `M${x - 0.45 * span},${y + 0.45 * span}h${bar}` });
  addElement(addElement(figure, "figcaption", caption), "span", `bar ${Number(bar.toPrecision(1))} m`);
}

/**
 * @param {Element} parent
 * @param {SheetContact} contact
 */
function addSheetChip(parent, { chip, chipPixel, chipSize: [across, along], side }) {
  const span = Math.max(across, along, 1) * chipPixel;
  const [width, height] = [across * chipPixel, along * chipPixel];
  addSheetPicture(parent, `As the sonar saw it, from the ${side < 0 ? "right" : "left"}`, [0, 0], span, (view) => {
    if (chip) addSvg(view, "image", { href: chip, x: -width / 2, y: -height / 2, width, height });
  });
}

/**
 * @param {Element} parent
 * @param {SheetContact} contact
 */
function addSheetMaps(parent, { place, length, sigmas, sigmaDirection }) {
  if (!isOnMap({ place }) || !sheetData.after) return;
  const [[cx, cy], { corner, size }] = [place, sheetData.after];
  const [rx, ry] = sigmas.map((sigma) => ELLIPSE_95 * (sigma ?? 0));
  const span = Math.max(LEAST_SURROUNDINGS, 3 * (length ?? 0), 3 * rx, 100 * sheetData.pixel);

  addSheetPicture(parent, "Its 95 % ellipse", place, span, (view) => {
    const transform = `rotate(${sigmaDirection + sheetData.north - 90} ${cx} ${cy})`;
    const [gap, arm] = [Math.max(rx, (length ?? 0) / 2) + span / 25, span / 12];
    addSvg(view, "use", { href: "#mosaic" });
    addSvg(view, "ellipse", { class: "marker", cx, cy, rx, ry, transform });
    addSvg(view, "path", { class: "marker", d: `M${cx + gap},${cy}h${arm}M${cx - gap},${cy}h${-arm}` });
  });

  const whole = Math.max(...size);
  addSheetPicture(parent, "In the survey", [corner[0] + size[0] / 2, corner[1] + size[1] / 2], whole, (view) => {
    addSvg(view, "use", { href: "#mosaic" });
    addSvg(view, "circle", { class: "marker", cx, cy, r: whole / 40 });
  });
}

/** @param {SheetContact} contact */
function describeUncertainty({ sigmas: [major, minor], sigmaDirection }) {
  const start = isAnchored(sheetData.figures) ? "" : " Any error in where the track started comes on top.";
  const track = sheetData.hasTrackError ? start : " This leaves out the track's error, which the inputs do not state.";
  const direction = formatCell(sigmaDirection, 0, "°");
  return (
    `${formatLength(major)} by ${formatLength(minor)} (1σ), the greater along ${direction}.` +
    ` With 95 % certainty it lies within ${formatLength(ELLIPSE_95 * major)}.${track}`
  );
}

/** @param {SheetContact} contact */
function describeSize({ edit, length, width, height, heightSigma, orientation, isCut }) {
  /** @type {(isMeasured: boolean) => string} */
  const source = (isMeasured) => (isMeasured ? ", measured by the surveyor" : "");
  const lie = isKnown(orientation) ? `, lying along ${formatCell(orientation, 0, "°")}` : "";
  const cut = isCut ? ". It is partly out of view" : "";
  const doubt = isKnown(heightSigma) ? ` ± ${formatLength(heightSigma)}` : "";
  return [
    ["Length", isKnown(length) ? formatLength(length) + lie + source(isKnown(edit.length)) + cut : "not measured"],
    ["Width", isKnown(width) ? formatLength(width) + source(isKnown(edit.width)) : "not measured"],
    ["Height", isKnown(height) ? formatLength(height) + doubt + source(isKnown(edit.height)) : "not measured"],
  ];
}

/** @param {SheetContact} contact */
function listSheetFacts(contact) {
  const { edit, grid, time, range, side, altitude, heading, confidence, sightings } = contact;
  const percent = formatCell(100 * (confidence ?? 0), 0);
  const origins = {
    detected: `Detected in ${formatCount(sightings, "look")}, with ${percent} % confidence`,
    added: "Added by the surveyor",
    kept: "Detected in an earlier run, and kept by the surveyor",
  };
  const look =
    `${new Date(time).toISOString().slice(0, 10)} at ${formatClock(time)} UTC, ${formatLength(range)} to ` +
    `${side < 0 ? "port" : "starboard"}, from an altitude of ${formatLength(altitude)}, ` +
    `heading ${formatCell(heading, 0, "°")}`;

  return [
    ["Class", edit.class || describeKind(contact)],
    ["Position, WGS 84", formatPosition(contact)],
    [sheetData.crs, grid ? `${grid[0].toFixed(2)} E, ${grid[1].toFixed(2)} N` : ""],
    ["Uncertainty", describeUncertainty(contact)],
    ...describeSize(contact),
    ["Best look", look],
    ["Origin", origins[contact.origin]],
    ["Note", edit.note],
  ];
}

/** @param {SheetContact} contact */
function addSheet(contact) {
  const sheet = addElement(byId("sheets"), "article", "", "sheet");
  const head = addElement(sheet, "header");
  addElement(addElement(head, "h2", contact.label), "span", contact.edit.name);
  addElement(head, "b", contact.edit.status === "accepted" ? "Accepted" : "Not reviewed", contact.edit.status);

  const pictures = addElement(sheet, "div", "", "sheet-pictures");
  addSheetChip(pictures, contact);
  addSheetMaps(pictures, contact);

  const facts = addElement(sheet, "dl", "", "findings");
  for (const [name, text] of listSheetFacts(contact).filter(([, words]) => words)) {
    addElement(facts, "dt", name);
    addElement(facts, "dd", text);
  }
  const source = `${describeOrigin(sheetData)} · Subsea ${sheetData.version}`;
  addElement(sheet, "p", `${source} · Maps have grid north up.`, "note");
}

function showSheets() {
  const onlyAccepted = /** @type {HTMLInputElement} */ (byId("only-accepted"));
  /** @type {(count: number) => void} */
  const addMore = (count) => {
    const chosen = sheetData.contacts.filter(({ edit }) => !onlyAccepted.checked || edit.status === "accepted");
    const made = byId("sheets").childElementCount;
    chosen.slice(made, made + count).forEach(addSheet);
    byId("sheets-note").textContent = `${formatCount(chosen.length, "contact")}, a page for each.`;
  };

  if (sheetData.after) {
    const { image, corner, size } = sheetData.after;
    const [[x, y], [width, height]] = [corner, size];
    addSvg(byId("stock"), "image", { id: "mosaic", href: image, x, y, width, height });
  }
  onlyAccepted.onchange = () => {
    byId("sheets").replaceChildren();
    addMore(SHEET_BATCH);
  };
  byId("print").onclick = () => print();
  addEventListener("beforeprint", () => addMore(Infinity));
  addEventListener("scroll", () => document.body.scrollHeight - scrollY < 4 * innerHeight && addMore(SHEET_BATCH));
  addMore(SHEET_BATCH);
}

showSheets();
