// The elements of a MapView, and the tracks and shapes that it draws.
"use strict";

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string>} attributes
 */
function addControl(parent, tag, attributes, text = "") {
  return setAttributes(addElement(parent, tag, text), attributes);
}

/**
 * @param {Element} viewer
 * @param {MapOptions} options
 */
function addComparison(viewer, { subject, before }) {
  const comparison = Object.assign(addElement(viewer, "div"), { id: "comparison", hidden: !before });
  const divider = addControl(comparison, "div", {
    class: "divider",
    id: "divider",
    tabindex: "0",
    role: "slider",
    "aria-valuemin": "0",
    "aria-valuemax": "100",
    "aria-label": `The share of the map that shows ${subject} before correction`,
  });
  addElement(divider, "span", "◂ ▸");
  for (const text of ["Before", "After"]) {
    const side = text.toLowerCase();
    const title = `Show only ${subject} ${side} correction`;
    addControl(comparison, "button", { class: side, id: `show-${side}`, title }, text);
  }
}

/**
 * @param {Element} viewer
 * @param {number} north
 */
function addZoomAndBearings(viewer, north) {
  const zoom = addElement(viewer, "div", "", "zoom");
  /** @type {(id: string, title: string, text: string) => HTMLElement} */
  const addButton = (id, title, text) => addControl(zoom, "button", { id, title, "aria-label": title }, text);
  addButton("zoom-in", "Zoom in", "+");
  addButton("zoom-out", "Zoom out", "−");
  const corners = addSvg(addButton("zoom-fit", "Show the whole survey", ""), "svg", { viewBox: "0 0 16 16" });
  addSvg(corners, "path", { class: "line", d: "M2,6V2H6M10,2H14V6M14,10V14H10M6,14H2V10" });

  const bearings = addElement(viewer, "div", "", "bearings");
  const arrow = addSvg(bearings, "svg", { id: "north", viewBox: "-10 -18 20 36", role: "img" });
  arrow.setAttribute("aria-label", "True north");
  addSvg(arrow, "path", { class: "solid", d: "M0,-3L6,15L0,11L-6,15Z" });
  addSvg(arrow, "text", { y: -7, "text-anchor": "middle" }, "N");
  arrow.style.rotate = `${north}deg`;
  addElement(bearings, "div").id = "scale";
}

/**
 * @param {Element} parent
 * @param {MapOptions} options
 */
function addMapControls(parent, options) {
  const viewer = addControl(parent, "div", { class: "viewer", id: "viewer" });
  const label = `A map of ${options.subject}. Arrow keys move it, plus and minus zoom, and 0 shows all of it.`;
  addControl(viewer, "canvas", { id: "map", tabindex: "0", role: "img", "aria-label": label });
  addComparison(viewer, options);
  addZoomAndBearings(viewer, options.north ?? 0);
  addControl(viewer, "div", { class: "card", id: "card", role: "status", hidden: "" });

  addControl(parent, "div", { class: "layers", id: "layers" });
  options.layers.forEach(addLayerSwitch);
}

/** @param {MapLayer} layer */
function addLayerSwitch({ name, label, colour, key, isOff, isAbsent }) {
  if (isAbsent) return;
  const row = addElement(byId("layers"), "label");
  Object.assign(addElement(row, "input"), { type: "checkbox", name, checked: !isOff });
  if (colour) addElement(row, "i", "", key).style.color = colour;
  row.append(label);
}

/**
 * @typedef {object} TrackPoint
 * @property {number} time in seconds from the start
 * @property {Pair} corrected
 * @property {Pair} original
 * @property {number} turn the degrees that were added to the heading
 * @property {number} sigma of the corrected place, north and east together
 */

/**
 * @param {(number | null)[][][]} track as report_add_track wrote it
 * @returns {TrackPoint[][]} its unbroken stretches
 */
function readTrack(track) {
  return track.map((stretch) =>
    stretch.map((numbers) => {
      const [time, x, y, originalX, originalY, turn, sigma] = numbers.map((value) => (value ?? NaN) / 100);
      return { time, corrected: [x, y], original: [originalX, originalY], turn, sigma };
    }),
  );
}

/**
 * The first point that is not before the time, or else the last.
 * @param {TrackPoint[]} points
 * @param {number} time
 */
function findTrackPoint(points, time) {
  return points[Math.min(countBefore(points, time), points.length - 1)];
}

/**
 * @param {boolean} isCorrected
 * @returns {MapLayer[]}
 */
function trackLayers(isCorrected) {
  return [
    { name: "original", label: "Original track", colour: "#ff8fb3", key: "dashed", isAbsent: !isCorrected },
    { name: "corrected", label: isCorrected ? "Corrected track" : "Track", colour: "#4fd8ff" },
  ];
}

/**
 * @param {number[]} hundredths x, y, x, y and so on
 * @returns {Pair[]}
 */
function readLine(hundredths) {
  const metres = hundredths.map((value) => value / 100);
  return Array.from({ length: metres.length / 2 }, (_, i) => [metres[2 * i], metres[2 * i + 1]]);
}

/** @param {number[]} hundredths as for readLine, which does not come back to its start */
function readRing(hundredths) {
  return readLine([...hundredths, ...hundredths.slice(0, 2)]);
}

/** @typedef {{corner: Pair, size: Pair}} Frame */

/**
 * @param {Frame} frame
 * @param {Pair[]} places which it must hold too
 * @param {number} margin as a share of its size
 * @returns {Frame}
 */
function widenFrame({ corner, size }, places, margin) {
  const [across, down] = [0, 1].map((axis) =>
    extent([corner[axis], corner[axis] + size[axis], ...places.map((place) => place[axis])], margin),
  );
  return { corner: [across[0], down[0]], size: [across[1] - across[0], down[1] - down[0]] };
}

/** @param {{place: Pair}} thing */
function isOnMap(thing) {
  return thing.place.every(Number.isFinite);
}

/**
 * @param {Pair} a
 * @param {Pair} b
 */
function distanceBetween(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/**
 * @param {Pair} step
 * @param {number} angle in radians, clockwise on the map
 * @returns {Pair}
 */
function rotated([x, y], angle) {
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
}
