// A map to pan and zoom: a picture, or two either side of a divider, under layers that the reader can switch off.
// A place is in metres right of and below the map's origin. A page has at most one map.
"use strict";

const LARGEST_PIXEL = 12; // on the screen, of one in the pictures
const LONGEST_CLICK = 5; // pixels that a pointer may wander

/** @typedef {Frame & {image: string}} Picture */

/**
 * @typedef {object} MapLayer
 * @property {string} name
 * @property {string} label
 * @property {string} [colour] without one, it has no key
 * @property {"dashed" | "ring" | "patch"} [key] how it is drawn, if not as a line
 * @property {boolean} [isOff] at first
 * @property {boolean} [isAbsent] this survey has none of it
 */

/**
 * @typedef {object} MapOptions
 * @property {string} subject as in "the mosaic", for screen readers
 * @property {MapPicture} after
 * @property {MapPicture} [before] with it comes the divider
 * @property {Frame} [frame] what the whole view shows, if not the picture after
 * @property {number} pixel the size of one in the pictures
 * @property {number} [north] in degrees, clockwise from up
 * @property {MapLayer[]} layers
 */

/** A picture that knows its place. */
class MapPicture {
  /** @param {Picture | undefined} picture */
  constructor(picture) {
    this.corner = picture?.corner ?? [0, 0];
    this.size = picture?.size ?? [1, 1];
    this.image = new Image();
    this.loaded = new Promise((resolve) => {
      this.image.onload = this.image.onerror = resolve;
      this.image.src = picture?.image ?? "data:,";
    });
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Pair} origin where on the canvas the map's corner is
   * @param {number} scale pixels for a metre
   * @param {Pair} span the left and right of the part of the canvas to fill
   */
  draw(pen, origin, scale, [left, right]) {
    if (!this.image.naturalWidth) return;
    const [x, y] = this.corner.map((value, axis) => origin[axis] + value * scale);

    pen.save();
    pen.beginPath();
    pen.rect(left, 0, right - left, 1e5);
    pen.clip();
    pen.imageSmoothingQuality = "high";
    pen.drawImage(this.image, x, y, this.size[0] * scale, this.size[1] * scale);
    pen.restore();
  }
}

/** A page extends it with drawOverlay, and with pick and isPickable if there is something to click on. */
class MapView {
  /**
   * @param {Element} parent
   * @param {MapOptions} options
   */
  constructor(parent, options) {
    addMapControls(parent, options);
    this.before = options.before ?? options.after;
    this.after = options.after;
    this.frame = options.frame ?? options.after;
    this.pixel = options.pixel;
    this.layers = options.layers;
    this.canvas = /** @type {HTMLCanvasElement} */ (byId("map"));
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));

    /** @type {Map<number, Pair>} the pointers that are down */
    this.pointers = new Map();
    this.travel = 0; // of those pointers: a click has little
    this.split = options.before ? 0.5 : 0;
    this.zoom = 1; // 1 shows all
    /** @type {Pair} */
    this.centre = [0, 0];
    this.isStale = false;

    this.listenToPointers();
    this.listenToControls();
    this.listenToDivider();
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    Promise.all([this.before.loaded, this.after.loaded]).then(() => this.draw());
    this.setSplit(this.split);
    this.setView(this.centre, 1);
  }

  /** Draws what lies over the pictures. */
  drawOverlay() {}

  /** @param {Pair | undefined} _point of the canvas that was clicked, or none for Escape */
  pick(_point) {}

  /** @param {Pair} _point */
  isPickable(_point) {
    return false;
  }

  /** @returns {Pair} */
  get size() {
    return [this.canvas.clientWidth, this.canvas.clientHeight];
  }

  /** Pixels for a metre. */
  get scale() {
    return this.zoom * 0.96 * Math.min(...this.size.map((pixels, axis) => pixels / this.frame.size[axis]));
  }

  /**
   * Keeps the survey in sight: the further out, the nearer the middle.
   * @param {number[]} centre
   * @param {number} zoom
   */
  setView(centre, zoom) {
    const deepest = (LARGEST_PIXEL / this.pixel / this.scale) * this.zoom;
    this.zoom = Math.max(1, Math.min(zoom, deepest));

    const [x, y] = centre.map((value, axis) => {
      const half = this.frame.size[axis] / 2;
      const middle = this.frame.corner[axis] + half;
      const room = half * Math.min(this.zoom - 1, 1);
      return Math.max(middle - room, Math.min(value, middle + room));
    });
    this.centre = /** @type {Pair} */ ([x, y]);
    byId("viewer").classList.toggle("zoomed", this.zoom > 1);
    this.redraw();
  }

  /**
   * Zooms about a point of the canvas, which then moves by the shift.
   * @param {number} factor
   * @param {number[]} [about]
   */
  move(factor, about = this.size.map((pixels) => pixels / 2), shift = [0, 0]) {
    const offset = about.map((pixels, axis) => pixels - this.size[axis] / 2);
    const held = offset.map((pixels, axis) => this.centre[axis] + pixels / this.scale);

    this.setView(this.centre, this.zoom * factor);
    const centre = held.map((metres, axis) => metres - (offset[axis] + shift[axis]) / this.scale);
    this.setView(centre, this.zoom);
  }

  /**
   * Comes close to a place, and leaves it on the corrected side of the divider.
   * @param {Pair} place
   * @param {number} span the metres to show around it
   */
  visit(place, span) {
    const scale = Math.min(...this.size) / Math.max(span, 200 * this.pixel);
    this.setView(place, (this.zoom * scale) / this.scale);
    this.setSplit(Math.min(this.split, 0.15));
    byId("viewer").scrollIntoView({ block: "nearest" });
  }

  /** @param {number} share of the width, from the left, that shows the picture before */
  setSplit(share) {
    this.split = Math.max(0, Math.min(share, 1));
    byId("divider").style.left = `${100 * this.split}%`;
    byId("divider").setAttribute("aria-valuenow", (100 * this.split).toFixed(0));
    this.redraw();
  }

  /**
   * @param {Pair} place
   * @returns {Pair}
   */
  toCanvas([x, y], scale = this.scale, [width, height] = this.size) {
    return [width / 2 + (x - this.centre[0]) * scale, height / 2 + (y - this.centre[1]) * scale];
  }

  /**
   * @param {MouseEvent} event
   * @returns {Pair}
   */
  locate(event) {
    const box = this.canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  /** @param {PointerEvent} event */
  drag(event) {
    const [from, to] = [this.pointers.get(event.pointerId), this.locate(event)];
    if (!from) {
      this.canvas.style.cursor = this.isPickable(to) ? "pointer" : "";
      return;
    }

    const other = [...this.pointers.values()].find((point) => point !== from);
    const factor = other ? (distanceBetween(to, other) + 1) / (distanceBetween(from, other) + 1) : 1;
    const about = from.map((value, axis) => (value + (other ?? from)[axis]) / 2);
    const shift = to.map((value, axis) => (value - from[axis]) / (other ? 2 : 1));
    this.pointers.set(event.pointerId, to);
    this.travel += distanceBetween(from, to);
    this.move(factor, about, shift);
  }

  listenToPointers() {
    const canvas = this.canvas;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, this.locate(event));
      this.travel = 0;
    };
    canvas.onpointermove = (event) => this.drag(event);
    canvas.onpointerup = canvas.onpointercancel = (event) => this.pointers.delete(event.pointerId);
    canvas.onclick = (event) => this.travel < LONGEST_CLICK && this.pick(this.locate(event));
    canvas.ondblclick = (event) => this.move(2, this.locate(event));

    // Until the map has been touched, the wheel scrolls the page.
    canvas.onwheel = (event) => {
      if (!event.ctrlKey && !byId("viewer").contains(document.activeElement) && this.zoom === 1) return;
      event.preventDefault();
      this.move(
        2 ** Math.max(-0.5, Math.min(-event.deltaY / (event.deltaMode ? 8 : 200), 0.5)),
        this.locate(event),
      );
    };
  }

  listenToControls() {
    byId("zoom-in").onclick = () => this.move(2);
    byId("zoom-out").onclick = () => this.move(0.5);
    byId("zoom-fit").onclick = () => this.move(0);
    byId("layers").onchange = () => this.redraw();

    /** @type {Record<string, number[]>} a factor and a shift */
    const keys = {
      "+": [2, 0, 0],
      "=": [2, 0, 0],
      "-": [0.5, 0, 0],
      0: [0, 0, 0],
      ArrowLeft: [1, 60, 0],
      ArrowRight: [1, -60, 0],
      ArrowUp: [1, 0, 60],
      ArrowDown: [1, 0, -60],
    };
    this.canvas.onkeydown = (event) => {
      if (event.key === "Escape") this.pick(undefined);
      if (!(event.key in keys) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.move(keys[event.key][0], undefined, keys[event.key].slice(1));
    };
  }

  listenToDivider() {
    const divider = byId("divider");
    byId("show-before").onclick = () => this.setSplit(this.split === 1 ? 0.5 : 1);
    byId("show-after").onclick = () => this.setSplit(this.split === 0 ? 0.5 : 0);
    divider.onpointerdown = (event) => divider.setPointerCapture(event.pointerId);
    divider.onpointermove = (event) => {
      if (divider.hasPointerCapture(event.pointerId)) this.setSplit(this.locate(event)[0] / this.size[0]);
    };

    /** @type {Record<string, number>} */
    const steps = { ArrowLeft: -0.05, ArrowRight: 0.05, Home: -1, End: 1 };
    divider.onkeydown = (event) => {
      if (!(event.key in steps)) return;
      event.preventDefault();
      this.setSplit(this.split + steps[event.key]);
    };
  }

  redraw() {
    if (!this.isStale) requestAnimationFrame(() => this.draw());
    this.isStale = true;
  }

  /**
   * Starts a path in the colour of a layer. False if the layer is switched off.
   * @param {string} layer
   * @param {number} width
   */
  begin(layer, width, opacity = 1, dashes = /** @type {number[]} */ ([])) {
    this.pen.beginPath();
    this.pen.strokeStyle = this.pen.fillStyle = this.layers.find(({ name }) => name === layer)?.colour ?? "#fff";
    this.pen.lineWidth = width;
    this.pen.globalAlpha = opacity;
    this.pen.setLineDash(dashes);
    return this.isShown(layer);
  }

  /** @param {Pair[][]} lines */
  trace(lines) {
    const [scale, size] = [this.scale, this.size];
    for (const line of lines.filter((places) => places.length > 0)) {
      this.pen.moveTo(...this.toCanvas(line[0], scale, size));
      for (const place of line) this.pen.lineTo(...this.toCanvas(place, scale, size));
    }
    this.pen.stroke();
  }

  /** @param {string} layer */
  isShown(layer) {
    return byId("layers").querySelector(`[name=${layer}]:checked`) !== null;
  }

  /**
   * @param {Pair[]} places
   * @param {number} radius on the screen
   */
  mark(places, radius) {
    const [scale, size] = [this.scale, this.size];
    for (const place of places) {
      const [x, y] = this.toCanvas(place, scale, size);
      this.pen.moveTo(x + radius, y);
      this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    }
    this.pen.stroke();
  }

  /** @param {TrackPoint[][]} stretches for the layers of trackLayers */
  drawTracks(stretches) {
    if (this.begin("original", 1.5, 1, [5, 4])) this.trace(stretches.map((run) => run.map((at) => at.original)));
    if (this.begin("corrected", 1.5)) this.trace(stretches.map((run) => run.map((at) => at.corrected)));
  }

  /**
   * Pictures either side of the divider.
   * @param {MapPicture} before
   * @param {MapPicture} after
   */
  drawPictures(before, after) {
    const divide = Math.round(this.split * this.size[0]);
    before.draw(this.pen, this.toCanvas([0, 0]), this.scale, [0, divide]);
    after.draw(this.pen, this.toCanvas([0, 0]), this.scale, [divide, this.size[0]]);
  }

  /** Keeps all that follows to the corrected side of the divider. */
  clipToAfter() {
    this.pen.beginPath();
    this.pen.rect(Math.round(this.split * this.size[0]), 0, ...this.size);
    this.pen.clip();
  }

  draw() {
    const scale = this.scale;
    this.isStale = false;

    preparePen(this.canvas).save();
    this.drawPictures(this.before, this.after);
    this.drawOverlay();
    this.pen.restore();

    const metres = roundUp(50 / scale);
    byId("scale").style.width = `${metres * scale}px`;
    byId("scale").textContent = metres < 1000 ? `${Number(metres.toPrecision(1))} m` : `${metres / 1000} km`;
  }
}
