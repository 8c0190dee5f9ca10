// The scrolling waterfall: a row of pixels for each ping, the newest at the top, all to one scale.
import { COLOURS, Picture, drawLabel, drawMark, formatLength, pictureDensity, startDrawing } from "./drawing.js";
import { watchGestures } from "./gestures.js";

/**
 * @typedef {import("./messages.js").Row} Row
 * @typedef {import("./messages.js").Spot} Spot
 * @typedef {import("./survey.js").Point} Point
 */

const RULER_HEIGHT = 24;
const LEAST_MARK_SPACING = 52; // pixels between range marks
const NARROW = 500; // pixels; a narrower waterfall has rows of half a pixel, to keep things in shape
const NEAR_TIME = 0.5; // s between a mark and its row
const SAME_TIME = 0.001;

/**
 * Each pixel is the mean of the levels under it.
 * @param {Row} row
 * @param {number} range at the picture's edges
 * @param {number} width
 */
function resample({ data, range: ownRange }, range, width) {
  const pixels = new Uint8Array(width);
  const step = (data.length / width) * (range / ownRange);

  for (let x = 0; x < width; x++) {
    const start = data.length / 2 + (x - width / 2) * step;
    const first = Math.floor(start + Math.min(step, 1) / 2);
    const end = Math.min(Math.max(Math.round(start + step), first + 1), data.length);
    let [sum, count] = [0, 0];

    for (let i = Math.max(first, 0); i < end; i++) {
      sum += data[i];
      count += data[i] > 0 ? 1 : 0;
    }
    pixels[x] = count > 0 ? sum / count + 0.5 : 0;
  }
  return pixels;
}

export class Waterfall {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {import("./survey.js").Survey} survey
   * @param {() => void} onChange
   * @param {(spot: Spot) => void} onPick
   */
  constructor(canvas, survey, onChange, onPick) {
    this.canvas = canvas;
    this.survey = survey;
    this.picture = new Picture(1, 1);
    this.range = 0;
    /** @type {Row[]} the oldest first */
    this.shown = [];
    /** @type {?number} the time of the top row while it is paused */
    this.pausedAt = null;
    /** @type {WeakMap<Row, Uint8Array>} at the present range and width */
    this.resampled = new WeakMap();

    // The picture moves on between press and release, and it is the press that was aimed.
    /** @type {?Spot} */
    let pressed = null;
    /** @param {number} pixels */
    const scroll = (pixels) => {
      this.scrollBack(pixels / this.rowHeight);
      onChange();
    };
    watchGestures(canvas, {
      press: (at) => (pressed = this.findSpot(at)),
      tap: () => pressed && onPick(pressed),
      drag: (by) => scroll(-by.y),
      wheel: scroll,
    });
  }

  get rowHeight() {
    return this.canvas.clientWidth < NARROW && pictureDensity() === 2 ? 0.5 : 1;
  }

  /** @param {boolean} isPaused */
  pause(isPaused) {
    this.pausedAt = isPaused ? (this.shown[this.shown.length - 1]?.time ?? null) : null;
  }

  /** The rows up to and with the top one. */
  countRows() {
    const { rows } = this.survey;
    return this.pausedAt === null ? rows.length : Math.min(countBefore(rows, this.pausedAt) + 1, rows.length);
  }

  /** @param {number} count */
  scrollBack(count) {
    const { rows } = this.survey;
    const end = Math.max(Math.round(this.countRows() - count), Math.min(this.picture.height, rows.length));
    this.pausedAt = end < rows.length ? rows[end - 1].time : null;
  }

  /** @param {Point} at */
  findSpot({ x, y }) {
    const row = this.shown[this.shown.length - 1 - Math.floor((y - RULER_HEIGHT) / this.rowHeight)];
    const range = this.range * ((2 * x) / this.canvas.clientWidth - 1);
    return row && Math.abs(range) <= row.range ? { time: row.time, range } : null;
  }

  /** @param {number} range negative to port */
  toX(range) {
    return (this.canvas.clientWidth / 2) * (1 + range / this.range);
  }

  /** @param {Uint32Array} colours */
  developPicture(colours) {
    const width = Math.max(Math.round(this.canvas.clientWidth * pictureDensity()), 1);
    const height = Math.max(this.canvas.clientHeight - RULER_HEIGHT, 1) / this.rowHeight;
    const end = this.countRows();
    this.shown = this.survey.rows.slice(Math.max(end - height, 0), end);

    const range = Math.max(...this.shown.map((row) => row.range), 0);
    if (range !== this.range || width !== this.picture.width) this.resampled = new WeakMap();
    if (width !== this.picture.width || height !== this.picture.height) this.picture = new Picture(width, height);
    this.range = range;

    this.picture.levels.fill(0, this.shown.length * width);
    this.shown.forEach((row, i) => {
      const pixels = this.resampled.get(row) ?? resample(row, range, width);
      this.resampled.set(row, pixels);
      this.picture.levels.set(pixels, (this.shown.length - 1 - i) * width);
    });
    this.picture.develop(colours);
  }

  /** @param {CanvasRenderingContext2D} context */
  drawRuler(context) {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const step = roundUp((2 * this.range * LEAST_MARK_SPACING) / width);
    const count = Math.floor((this.range * (1 - 40 / width)) / step);

    context.beginPath();
    for (let mark = -count; mark <= count; mark++) {
      const x = Math.round(this.toX(mark * step)) + 0.5;
      drawLabel(context, mark ? formatLength(Math.abs(mark) * step) : "0", { x, y: RULER_HEIGHT / 2 }, "center");
      context.moveTo(x, RULER_HEIGHT - 4);
      context.lineTo(x, height);
    }
    context.setLineDash([4, 8]);
    Object.assign(context, { strokeStyle: `${COLOURS.track}70`, lineWidth: 1 }).stroke();
    context.setLineDash([]);

    const top = this.shown[this.shown.length - 1];
    drawLabel(context, "Port", { x: 8, y: RULER_HEIGHT + 12 });
    drawLabel(context, "Starboard", { x: width - 8, y: RULER_HEIGHT + 12 }, "right");
    const setting = `${top.slant ? "slant" : "ground"} range ${formatLength(top.range)}`;
    drawLabel(context, `${formatClock(1000 * top.time)} UTC · ${setting}`, { x: 8, y: height - 16 });
  }

  /**
   * @param {Uint32Array} colours
   * @param {?Spot} picked
   */
  draw(colours, picked) {
    const context = startDrawing(this.canvas);
    this.developPicture(colours);
    if (this.shown.length === 0) return;

    context.drawImage(
      this.picture.canvas,
      0,
      RULER_HEIGHT,
      this.canvas.clientWidth,
      this.picture.height * this.rowHeight,
    );
    this.drawRuler(context);

    const pending = { name: "", time: null, range: null, ...picked };
    for (const { time, range, name } of [...this.survey.marks.values(), pending]) {
      if (time === null || range === null) continue;
      const index = countBefore(this.shown, time - SAME_TIME);
      const y = RULER_HEIGHT + (this.shown.length - index - 0.5) * this.rowHeight;
      if (this.shown[index]?.time - time < (index > 0 ? NEAR_TIME : SAME_TIME))
        drawMark(context, { x: this.toX(range), y }, name);
    }
  }
}
