// The pings in slant range, earliest at the top, with the bottom line and the contacts' looks.
"use strict";

const ROW_HEIGHT = 1.5; // pixels, at which a usual survey looks about true to shape
const LOOK_RING = 11;
const LABEL_ROWS = 100;
const LONGEST_ROW_STEP = 60; // metres between two rows of one line
const BEST_RANGE = 0.55; // of a row's: the middle of the part that lies beyond the water column
const BOTTOM_COLOURS = { tracked: "#4fd8ff", redrawn: "#8dffa8" };

/**
 * @typedef {object} EchoRow
 * @property {number} time
 * @property {number} range of its ends
 * @property {number} bottom the slant range of the first return, as this run used it
 * @property {number} tracked the same without any edit
 * @property {Pair} place of the sonar
 * @property {number} angle of its bow on the map, in radians clockwise from up
 */

/** @type {EchoRow[]} */
const echoRows = delivery.waterfall.rows.map(([time, ...rest]) => {
  const [range, bottom, tracked, x, y, heading] = rest.map((value) => (value ?? NaN) / 100);
  const angle = (heading + survey.north) * DEGREE;
  return { time: time ?? 0, range, bottom, tracked, place: [x, y], angle };
});

/** The rows' indexes in order of time, which is not their own where files overlap. */
const rowsByTime = echoRows.map(({ time }, index) => ({ time, index })).sort((a, b) => a.time - b.time);

/**
 * The index of the row at a time, or -1 if this run has no ping from then.
 * @param {number} time
 */
function findEchoRow(time) {
  const found = rowsByTime[Math.min(countBefore(rowsByTime, time), rowsByTime.length - 1)];
  return found && Math.abs(found.time - time) <= 1000 * delivery.waterfall.stride ? found.index : -1;
}

/** @typedef {{row: EchoRow, time: number, range: number}} Spot a time and a slant range, near a row */

/**
 * Of the passes that saw a place on the map, the one that had it nearest to the middle of its range.
 * @param {Pair} place
 * @returns {Spot | undefined}
 */
function findBestLook(place) {
  const views = echoRows.map((row) => rotated([place[0] - row.place[0], place[1] - row.place[1]], -row.angle));
  const spots = echoRows.slice(1).flatMap((next, index) => {
    const [row, [across, behind], [nextAcross, nextBehind]] = [echoRows[index], views[index], views[index + 1]];
    if (!(behind <= 0 && nextBehind > 0 && distanceBetween(row.place, next.place) < LONGEST_ROW_STEP)) return [];

    const share = behind / (behind - nextBehind);
    const ground = across + share * (nextAcross - across);
    const range = Math.sign(ground) * Math.hypot(ground, row.bottom);
    const time = Math.round(row.time + share * (next.time - row.time));
    return Math.abs(range) < row.range ? [{ row, time, range }] : [];
  });

  /** @type {(spot: Spot) => number} */
  const offMiddle = ({ row, range }) => Math.abs(Math.abs(range) / row.range - BEST_RANGE);
  return spots.sort((a, b) => offMiddle(a) - offMiddle(b))[0];
}

/**
 * Where stretches overlap, the last counts.
 * @param {Pair[][]} stretches
 * @param {number} time
 */
function findStretch(stretches, time) {
  return stretches.filter((all) => all.length > 1 && all[0][0] <= time && time <= all[all.length - 1][0]).pop();
}

class WaterfallView {
  /**
   * @param {EditLog} log
   * @param {(spot: Spot, contact: SurveyContact | undefined) => void} onClick
   */
  constructor(log, onClick) {
    this.log = log;
    this.canvas = /** @type {HTMLCanvasElement} */ (byId("waterfall"));
    this.scroller = byId("waterfall-scroller");
    /** @type {HTMLImageElement[]} */
    this.strips = [];
    this.zoom = 1; // about nadir
    this.isDrawing = false; // the tool is chosen
    /** @type {Map<number, number>} from rows to ranges, while the pointer is down */
    this.stroke = new Map();

    byId("waterfall-length").style.height = `${echoRows.length * ROW_HEIGHT}px`;
    byId("waterfall-zoom").onclick = () => this.setZoom(this.zoom === 1);
    this.scroller.onscroll = () => this.draw();
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    this.listenToStrokes();
    this.canvas.onclick = (event) => this.isDrawing || onClick(this.locate(event), this.findContact(event));
  }

  /** @param {boolean} isClose */
  setZoom(isClose) {
    const [first, end] = this.visibleRows;
    const deepest = Math.max(...echoRows.slice(first, end).map((row) => row.bottom / row.range));
    this.zoom = isClose ? Math.max(1.5, Math.min(0.5 / deepest, 8)) : 1;
    byId("waterfall-zoom").textContent = isClose ? "Whole range" : "Near the bottom";
    this.draw();
  }

  get visibleRows() {
    const top = this.scroller.scrollTop;
    const end = Math.ceil((top + this.canvas.clientHeight) / ROW_HEIGHT);
    return [Math.max(Math.floor(top / ROW_HEIGHT), 0), Math.min(end, echoRows.length)];
  }

  /**
   * @param {number} index of a row
   * @param {number} range
   * @returns {Pair}
   */
  toCanvas(index, range, width = this.canvas.clientWidth, top = this.scroller.scrollTop) {
    return [(width / 2) * (1 + (this.zoom * range) / echoRows[index].range), (index + 0.5) * ROW_HEIGHT - top];
  }

  /** @param {MouseEvent} event */
  locate({ offsetX, offsetY }) {
    const under = Math.floor((offsetY + this.scroller.scrollTop) / ROW_HEIGHT);
    const index = Math.max(0, Math.min(under, echoRows.length - 1));
    const row = echoRows[index];
    const share = Math.max(-0.999, Math.min(((2 * offsetX) / this.canvas.clientWidth - 1) / this.zoom, 0.999));
    return { index, row, time: row.time, range: share * row.range };
  }

  /** The looks that are in view, on the canvas. */
  listMarks() {
    const [first, end] = this.visibleRows;
    return delivery.contacts.flatMap((contact) =>
      contact.looks.flatMap(([time, range]) => {
        const index = findEchoRow(time);
        return index >= first && index < end ? [{ contact, point: this.toCanvas(index, range / 100) }] : [];
      }),
    );
  }

  /** @param {MouseEvent} event */
  findContact({ offsetX, offsetY }) {
    /** @type {(mark: {point: Pair}) => number} */
    const away = ({ point }) => distanceBetween(point, [offsetX, offsetY]);
    const hits = this.listMarks().filter((mark) => away(mark) < PICKING_REACH);
    return hits.sort((a, b) => away(a) - away(b))[0]?.contact;
  }

  /** @param {SurveyContact} contact */
  visit(contact) {
    const [[first, end], index] = [this.visibleRows, findEchoRow(contact.time)];
    const isInView = contact.looks.some(([time]) => findEchoRow(time) >= first && findEchoRow(time) < end);
    if (!isInView && index >= 0) this.scroller.scrollTop = index * ROW_HEIGHT - this.canvas.clientHeight / 2;
  }

  /** @returns {Pair[]} the stroke, as times and ranges */
  get strokePoints() {
    /** @type {Pair[]} */
    const points = [...this.stroke].map(([index, range]) => [echoRows[index].time, range]);
    return points.sort((a, b) => a[0] - b[0]);
  }

  listenToStrokes() {
    /** @type {(event: PointerEvent) => void} */
    const extend = (event) => {
      if (!this.canvas.hasPointerCapture(event.pointerId) || !this.isDrawing) return;
      const { index, range } = this.locate(event);
      this.stroke.set(index, Math.abs(range));
      this.draw();
    };
    this.canvas.onpointerdown = (event) => {
      if (this.isDrawing) this.canvas.setPointerCapture(event.pointerId);
      extend(event);
    };
    this.canvas.onpointermove = extend;
    this.canvas.onpointerup = this.canvas.onpointercancel = (event) => {
      const stretch = this.strokePoints;
      this.stroke.clear();
      if (stretch.length > 0 && event.type === "pointerup") this.endStroke(stretch);
      this.draw();
    };
  }

  /** @param {Pair[]} stroke of which a single point takes back the stretch that it is on */
  endStroke(stroke) {
    const { stretches } = this.log;
    const unwanted = findStretch(stretches, stroke[0][0]);
    if (stroke.length > 1) this.log.setStretches([...stretches, stroke]);
    else if (unwanted) this.log.setStretches(stretches.filter((stretch) => stretch !== unwanted));
  }

  /**
   * @param {EchoRow} row
   * @param {Pair[][]} stretches
   */
  findBottom(row, stretches) {
    const points = findStretch(stretches, row.time);
    if (!points) return { range: row.tracked, isRedrawn: false };

    const after = Math.max(points.findIndex(([time]) => time >= row.time), 1);
    const [[fromTime, from], [toTime, to]] = [points[after - 1], points[after]];
    return { range: from + ((to - from) * (row.time - fromTime)) / (toTime - fromTime || 1), isRedrawn: true };
  }

  /** @param {CanvasRenderingContext2D} pen */
  drawStrips(pen) {
    const [[first, end], width] = [this.visibleRows, this.canvas.clientWidth];
    const { stripRows, strips } = delivery.waterfall;
    for (let index = Math.floor(first / stripRows); index * stripRows < end; index++) {
      this.strips[index] ??= Object.assign(new Image(), { src: strips[index], onload: () => this.draw() });
      const [strip, top] = [this.strips[index], index * stripRows * ROW_HEIGHT - this.scroller.scrollTop];
      if (strip.complete)
        pen.drawImage(strip, (width * (1 - this.zoom)) / 2, top, width * this.zoom, strip.naturalHeight * ROW_HEIGHT);
    }
  }

  /** @param {CanvasRenderingContext2D} pen */
  drawBottom(pen) {
    const [[first, end], stretches] = [this.visibleRows, [...this.log.stretches, this.strokePoints]];
    const [width, top] = [this.canvas.clientWidth, this.scroller.scrollTop];
    for (let index = first; index < end; index++) {
      const { range, isRedrawn } = this.findBottom(echoRows[index], stretches);
      pen.fillStyle = isRedrawn ? BOTTOM_COLOURS.redrawn : BOTTOM_COLOURS.tracked;
      for (const side of [-1, 1]) {
        const [x, y] = this.toCanvas(index, side * range, width, top);
        pen.fillRect(x - 0.75 - side, y - ROW_HEIGHT / 2, 1.5, ROW_HEIGHT);
      }
    }
  }

  /** @param {CanvasRenderingContext2D} pen */
  drawMarks(pen) {
    for (const { contact, point } of this.listMarks()) {
      pen.strokeStyle = slamPage.map.layers.find(({ name }) => name === contact.status)?.colour ?? "#fffa";
      pen.lineWidth = contact === slamPage.map.selected ? 3 : contact.status ? 2 : 1;
      pen.beginPath();
      pen.arc(...point, LOOK_RING, 0, 2 * Math.PI);
      pen.stroke();
    }
  }

  /** @param {CanvasRenderingContext2D} pen */
  drawLabels(pen) {
    const [first, end] = this.visibleRows;
    for (let index = Math.ceil(first / LABEL_ROWS) * LABEL_ROWS; index < end; index += LABEL_ROWS) {
      const { time, range } = echoRows[index];
      const [text, [, y]] = [`${formatClock(time)} · ±${formatLength(range / this.zoom)}`, this.toCanvas(index, 0)];
      pen.fillStyle = "#101820c0";
      pen.fillRect(0, y, pen.measureText(text).width + 12, 18);
      pen.fillStyle = "#fff";
      pen.fillText(text, 6, y + 13);
    }
  }

  draw() {
    if (this.canvas.clientWidth === 0) return;
    const pen = preparePen(this.canvas);
    this.drawStrips(pen);
    this.drawBottom(pen);
    this.drawMarks(pen);
    this.drawLabels(pen);
  }
}
