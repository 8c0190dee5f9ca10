// What every report's script shares. Text only ever enters the page as text nodes.
"use strict";

/** @typedef {[number, number]} Pair */

/**
 * What the page was written with.
 * @returns {unknown}
 */
function reportData() {
  return JSON.parse(byId("report-data").textContent ?? "");
}

/**
 * @param {Element} parent
 * @param {string} tag
 * @returns {HTMLElement}
 */
function addElement(parent, tag, text = "", className = "") {
  return parent.appendChild(makeElement(tag, text, className));
}

/**
 * @template {Element} Kind
 * @param {Kind} element
 * @param {Record<string, string | number>} attributes
 */
function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function addSvg(parent, tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  element.textContent = text;
  return parent.appendChild(setAttributes(element, attributes));
}

/** @type {Intl.NumberFormat[]} by decimals; making one takes a hundred times as long as using it */
const numberFormats = [];

/**
 * @param {number | null} value
 * @param {number} decimals
 */
function formatNumber(value, decimals, unit = "") {
  if (value === null || !Number.isFinite(value)) return "unknown";
  const rounded = Number(value.toFixed(decimals)) + 0; // Adding 0 takes the sign off a zero.
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  numberFormats[decimals] ??= new Intl.NumberFormat("en", digits);
  return numberFormats[decimals].format(rounded) + unit;
}

/** @param {number} seconds */
function formatDuration(seconds) {
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min ${whole % 60} s` : `${whole} s`;
}

/**
 * @param {Element} list a dl of the class "figures"
 * @param {[string, string][]} figures labels and values; those without a value are left out
 */
function addFigures(list, figures) {
  for (const [label, value] of figures.filter(([, words]) => words)) {
    const box = addElement(list, "div");
    addElement(box, "dt", label);
    addElement(box, "dd", value);
  }
}

/**
 * The least and the greatest of the finite values, a little wider.
 * @param {number[]} values
 * @returns {Pair}
 */
function extent(values, margin = 0.05) {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  const least = finite.reduce((a, b) => Math.min(a, b));
  const most = finite.reduce((a, b) => Math.max(a, b));
  const room = most - least > 1e-9 * Math.abs(most) ? (most - least) * margin : Math.abs(most) / 10 || 1;
  return [least - room, most + room];
}

/**
 * From 0 to a little above the greatest y.
 * @param {Pair[][]} runs
 * @returns {Pair}
 */
function extentFromZero(runs) {
  return [0, extent([0, ...runs.flat().map(([, y]) => y)])[1]];
}

/**
 * @param {Pair} range in either order
 * @param {number} most how many there may be
 * @returns {number[]}
 */
function ticks(range, most) {
  const [low, high] = [Math.min(...range), Math.max(...range)];
  const step = roundUp((high - low) / most);
  const first = Math.ceil(low / step);
  const count = Math.floor(high / step) - first + 1;
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(12)) + 0);
}

/**
 * @typedef {object} PlotOptions
 * @property {string} title
 * @property {Pair} x from left to right
 * @property {Pair} y from bottom to top
 * @property {string} xLabel
 * @property {[string, string][]} [legend] labels and their colour classes
 * @property {boolean} [isMap] large, with one scale for both axes
 */

/** A figure with axes. Its marks are given in the units of the data, and are cut off at the axes. */
class Plot {
  /**
   * @param {Element} parent
   * @param {PlotOptions} options
   */
  constructor(parent, options) {
    const [left, top, right, bottom] = [52, 8, 12, 34];
    const figure = addElement(parent, "figure");
    const caption = addElement(figure, "figcaption", options.title);
    for (const [label, colour] of options.legend ?? []) addElement(caption, "span", `■ ${label}`, colour);

    const [width, height] = options.isMap ? [1040, 640] : [520, 190];
    this.size = /** @type {Pair} */ ([width - left - right, height - top - bottom]);
    this.x = options.x;
    this.y = options.y;
    if (options.isMap) this.equalizeScales();

    const viewBox = `${-left} ${-top} ${width} ${height}`;
    const svg = addSvg(figure, "svg", { viewBox, role: "img", "aria-label": options.title });
    this.drawAxes(svg, options.xLabel);
    this.marks = addSvg(svg, "svg", { width: this.size[0], height: this.size[1] });
  }

  equalizeScales() {
    const scale = Math.max((this.x[1] - this.x[0]) / this.size[0], (this.y[1] - this.y[0]) / this.size[1]);
    /** @type {(range: Pair, pixels: number) => Pair} */
    const widen = ([low, high], pixels) => [(low + high - scale * pixels) / 2, (low + high + scale * pixels) / 2];
    this.x = widen(this.x, this.size[0]);
    this.y = widen(this.y, this.size[1]);
  }

  /**
   * @param {Element} svg
   * @param {string} xLabel
   */
  drawAxes(svg, xLabel) {
    const [width, height] = this.size;
    for (const value of ticks(this.x, width / 45)) {
      const [x] = this.place([value, 0]);
      addSvg(svg, "path", { class: "grid", d: `M${x},0V${height}` });
      addSvg(svg, "text", { x, y: height + 14, "text-anchor": "middle" }, String(value));
    }
    for (const value of ticks(this.y, height / (height > 300 ? 45 : 22))) {
      const [, y] = this.place([0, value]);
      addSvg(svg, "path", { class: "grid", d: `M0,${y}H${width}` });
      addSvg(svg, "text", { x: -6, y: y + 4, "text-anchor": "end" }, String(value));
    }
    addSvg(svg, "text", { x: width / 2, y: height + 29, "text-anchor": "middle" }, xLabel);
  }

  /**
   * From the units of the data to those of the drawing.
   * @param {Pair} point
   * @returns {Pair}
   */
  place([x, y]) {
    return [
      (this.size[0] * (x - this.x[0])) / (this.x[1] - this.x[0]),
      (this.size[1] * (this.y[1] - y)) / (this.y[1] - this.y[0]),
    ];
  }

  /**
   * Lines or areas, as the classes say. A point with a NaN breaks its run.
   * @param {Pair[][]} runs
   * @param {string} classes
   */
  draw(runs, classes) {
    let path = "";
    for (const run of runs) {
      let isDown = false;
      for (const point of run) {
        const isThere = point.every(Number.isFinite);
        if (isThere) path += (isDown ? "L" : "M") + this.place(point).map((value) => value.toFixed(1));
        isDown = isThere;
      }
    }
    addSvg(this.marks, "path", { class: classes, d: path });
  }

  /**
   * @param {Pair} point
   * @param {string} colour
   */
  dot(point, colour, label = "") {
    const [x, y] = this.place(point);
    addSvg(this.marks, "circle", { class: `solid ${colour}`, cx: x, cy: y, r: 4.5 });
    if (label) addSvg(this.marks, "text", { x: x + 8, y: y - 6 }, label);
  }
}
