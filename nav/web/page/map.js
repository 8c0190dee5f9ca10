// The live map, north up: the mosaic, the track, the contacts, the marks and the vehicle.
import { cornerToPlace, drawCoverage } from "./coverage.js";
import { COLOURS, drawLabel, drawMark, formatLength, startDrawing, strokeEdged } from "./drawing.js";
import { watchGestures } from "./gestures.js";
import { Sheet, fromScreen, toScreen } from "./mosaic.js";

/**
 * @typedef {import("./messages.js").Place} Place
 * @typedef {import("./messages.js").Spot} Spot
 * @typedef {import("./mosaic.js").View} View
 * @typedef {import("./survey.js").Point} Point
 */

const WORK_MS = 50; // of a frame at most, for laying tiles
const LEAST_SCALE = 0.002; // pixels to a metre
const GREATEST_SCALE = 200;
const CLOSE_SCALE = 12; // at least, for a look at one contact
const LABEL_SCALE = 8; // from which contacts have their numbers
const LEAST_MARGIN = 10; // m around the track
const SPARE_ROOM = 1.15; // so that a growing survey is not fitted again at every step
const WHEEL_DOUBLING = 300; // pixels of scrolling

export class LiveMap {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {import("./survey.js").Survey} survey
   * @param {() => void} onChange
   * @param {(spot: Spot) => void} onPick
   */
  constructor(canvas, survey, onChange, onPick) {
    this.canvas = canvas;
    this.survey = survey;
    this.onChange = onChange;
    /** @type {"fit" | "follow" | "free"} */
    this.mode = "fit";
    /** @type {View} It is replaced, never changed. */
    this.view = { x: 0, y: 0, scale: LEAST_SCALE, width: 1, height: 1 };
    /** @type {?Sheet} */
    this.shown = null;
    /** @type {?Sheet} takes the place of the shown one when it is whole */
    this.coming = null;
    /** @type {unknown} the track that the shown sheet was last checked against */
    this.checkedTrack = null;
    this.hasFitted = false;
    this.showsCoverage = true;

    watchGestures(canvas, {
      tap: (at) => {
        const point = fromScreen(this.view, at);
        if (this.survey.plane) onPick({ ...this.survey.plane.toPlace(point), time: this.shown?.findTime(point) });
      },
      drag: ({ x, y }) =>
        this.moveTo(fromScreen(this.view, { x: this.view.width / 2 - x, y: this.view.height / 2 - y })),
      pinch: (factor, at) => this.zoom(factor, at),
      wheel: (pixels, at) => this.zoom(2 ** (-pixels / WHEEL_DOUBLING), at),
    });
  }

  /** @param {import("./survey.js").Survey} survey */
  restart(survey) {
    this.survey = survey;
    this.shown = this.coming = null;
    this.mode = this.mode === "free" ? "fit" : this.mode;
  }

  /** @param {import("./messages.js").Tile} tile */
  addTile(tile) {
    // A page in the background draws nothing, so it must not hoard tiles for later.
    if (document.hidden) this.shown = this.coming = null;
    this.shown?.waiting.push(tile);
    this.coming?.waiting.push(tile);
  }

  /** @param {Point} point */
  moveTo({ x, y }, scale = this.view.scale) {
    this.view = { ...this.view, x, y, scale };
    this.mode = "free";
    this.onChange();
  }

  /** @param {Place} place */
  lookAt(place) {
    this.moveTo(this.survey.toPoint(place), Math.max(this.view.scale, CLOSE_SCALE));
  }

  /** @param {number} factor */
  zoom(factor, at = { x: this.view.width / 2, y: this.view.height / 2 }) {
    const { view, mode } = this;
    const scale = Math.min(Math.max(view.scale * factor, LEAST_SCALE), GREATEST_SCALE);
    const [fixed, share] = [fromScreen(view, at), view.scale / scale];

    this.moveTo({ x: fixed.x + (view.x - fixed.x) * share, y: fixed.y + (view.y - fixed.y) * share }, scale);
    this.mode = mode === "follow" ? mode : "free";
  }

  /** @param {Point[]} points */
  fit(points) {
    const { view } = this;
    const margin = Math.max(this.survey.rows[this.survey.rows.length - 1]?.range ?? 0, LEAST_MARGIN);
    const [xs, ys] = [points.map((point) => point.x), points.map((point) => point.y)];
    const [west, east] = [Math.min(...xs) - margin, Math.max(...xs) + margin];
    const [south, north] = [Math.min(...ys) - margin, Math.max(...ys) + margin];
    const scale = Math.min(view.width / (east - west), view.height / (north - south));

    const [from, to] = [toScreen(view, { x: west, y: north }), toScreen(view, { x: east, y: south })];
    const isInside = from.x >= 0 && from.y >= 0 && to.x <= view.width && to.y <= view.height;
    if (!isInside || view.scale < scale / SPARE_ROOM ** 2)
      this.view = { ...view, x: (west + east) / 2, y: (south + north) / 2, scale: scale / SPARE_ROOM };
    this.hasFitted = true;
  }

  /** The area's corners, once it is known to be this survey's. */
  findArea() {
    const corners = this.showsCoverage && this.survey.coverage ? this.survey.area.flat(2) : [];
    return corners.map((corner) => this.survey.toPoint(cornerToPlace(corner)));
  }

  /** The view moves in steps, so that it holds still to be read and clicked. */
  updateView() {
    const [width, height] = [Math.max(this.canvas.clientWidth, 1), Math.max(this.canvas.clientHeight, 1)];
    if (width !== this.view.width || height !== this.view.height) this.view = { ...this.view, width, height };
    if (!this.survey.vehicle) return;

    const vehicle = this.survey.toPoint(this.survey.vehicle);
    const offCentre = Math.hypot(vehicle.x - this.view.x, vehicle.y - this.view.y) * this.view.scale;
    if (this.mode === "fit" || !this.hasFitted) this.fit([...this.survey.track, vehicle, ...this.findArea()]);
    else if (this.mode === "follow" && offCentre > Math.min(width, height) / 6)
      this.view = { ...this.view, ...vehicle };
  }

  updateSheets() {
    const hasMoved = () => this.checkedTrack !== this.survey.track && this.shown?.isOutOfDate();
    if (!this.coming) {
      if (this.shown?.madeFor !== this.view || hasMoved()) this.coming = new Sheet(this.survey, this.view);
      this.checkedTrack = this.survey.track;
    }

    (this.coming ?? this.shown)?.work(performance.now() + WORK_MS);
    const hasWork = Boolean(this.coming || this.shown?.waiting.length);
    if (this.coming && (this.coming.waiting.length === 0 || !this.shown))
      [this.shown, this.coming] = [this.coming, null];
    if (hasWork) this.onChange();
  }

  /** @param {Place} place */
  toPixel(place) {
    return toScreen(this.view, this.survey.toPoint(place));
  }

  /** @param {CanvasRenderingContext2D} context */
  drawTrack(context) {
    const { track, vehicle } = this.survey;
    if (!vehicle) return;

    context.beginPath();
    for (const point of [...track, this.survey.toPoint(vehicle)]) {
      const { x, y } = toScreen(this.view, point);
      context.lineTo(x, y);
    }
    strokeEdged(context, COLOURS.track, 1.2);
  }

  /** @param {CanvasRenderingContext2D} context */
  drawVehicle(context) {
    const { vehicle } = this.survey;
    if (!vehicle) return;
    const head = this.toPixel(vehicle);

    context.save();
    context.translate(head.x, head.y);
    context.rotate((vehicle.heading_deg ?? 0) * DEGREE);
    context.beginPath();
    if (vehicle.heading_deg === null) context.arc(0, 0, 6, 0, 2 * Math.PI);
    else
      for (const [x, y] of [
        [0, -12],
        [8, 9],
        [0, 4],
        [-8, 9],
      ])
        context.lineTo(x, y);
    context.closePath();
    strokeEdged(context, COLOURS.ink);
    Object.assign(context, { fillStyle: COLOURS.track }).fill();
    context.restore();
  }

  /** @param {CanvasRenderingContext2D} context */
  drawContacts(context) {
    const { scale, width, height } = this.view;

    for (const contact of this.survey.contacts.values()) {
      const { x, y } = this.toPixel(contact);
      const radius = Math.min(1.5 + scale, 10) + ((contact.length ?? 0) * scale) / 2;
      if (x < -radius || y < -radius || x > width + radius || y > height + radius) continue;

      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      strokeEdged(context, COLOURS.contact, 1.2);
      if (scale >= LABEL_SCALE)
        drawLabel(context, `C${contact.id}`, { x: x + radius + 7, y }, "left", COLOURS.contact);
    }
  }

  /** @param {CanvasRenderingContext2D} context */
  drawScale(context) {
    const metres = roundUp(45 / this.view.scale);
    const [left, right, y] = [10, 10 + metres * this.view.scale, this.view.height - 12];

    context.beginPath();
    for (const [x, rise] of [
      [left, 5],
      [left, 0],
      [right, 0],
      [right, 5],
    ])
      context.lineTo(x, y - rise);
    strokeEdged(context, COLOURS.ink);
    drawLabel(context, formatLength(metres), { x: (left + right) / 2, y: y - 15 }, "center");
    drawLabel(context, "N ↑", { x: this.view.width - 10, y: 14 }, "right");
  }

  /**
   * @param {Uint32Array} colours
   * @param {?Spot} picked
   */
  draw(colours, picked) {
    const context = startDrawing(this.canvas);
    this.updateView();
    if (!this.survey.plane) return;

    this.updateSheets();
    this.shown?.draw(context, this.view, colours);
    if (this.showsCoverage) drawCoverage(context, this.survey, (place) => this.toPixel(place));
    this.drawTrack(context);
    this.drawContacts(context);
    this.drawVehicle(context);

    const pending = { name: "", latitude: null, longitude: null, ...picked };
    for (const { latitude, longitude, name } of [...this.survey.marks.values(), pending])
      if (latitude !== null && longitude !== null) drawMark(context, this.toPixel({ latitude, longitude }), name);
    this.drawScale(context);
  }
}
