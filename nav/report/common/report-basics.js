// What the reports and the live page share. Both load it as a plain script, so its names are global.
"use strict";

const DEGREE = Math.PI / 180;

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} tag */
function makeElement(tag, textContent = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent, className });
}

/**
 * Clears a canvas, and fits it to its place so that it is drawn on in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
function preparePen(canvas) {
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });

  pen.resetTransform();
  pen.clearRect(0, 0, width, height);
  pen.scale(devicePixelRatio, devicePixelRatio);
  return Object.assign(pen, { font: "12px system-ui, sans-serif", lineJoin: "round" });
}

/**
 * The least of 1, 2, 5, 10, 20 and so on, or of their tenths, that reaches the value.
 * @param {number} value
 */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

/**
 * The index of the first of `items` that is not before `time`, or their count.
 * @param {{time: number}[]} items
 * @param {number} time
 */
function countBefore(items, time) {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (items[middle].time < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @param {{latitude: number, longitude: number}} place in degrees */
function formatPosition({ latitude, longitude }) {
  const north = `${Math.abs(latitude).toFixed(6)}° ${latitude < 0 ? "S" : "N"}`;
  return `${north}, ${Math.abs(longitude).toFixed(6)}° ${longitude < 0 ? "W" : "E"}`;
}

/** @param {number} time in milliseconds since 1970 */
function formatClock(time) {
  return new Date(time).toISOString().slice(11, 19);
}
