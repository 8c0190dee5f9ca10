// All that the page knows of the survey, on a plane whose x is metres east and whose y is metres north.

/**
 * @typedef {import("./messages.js").Place} Place
 * @typedef {import("./messages.js").Tile} Tile
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {time: number, shiftX: number, shiftY: number, turn: number}} TrackPoint
 */

export const SPOKES = 1600;
const EQUATOR_RADIUS = 6378137;
const ECCENTRICITY_SQUARED = 0.00669438;
const ROWS_KEPT = 6000;

/** @param {number} angle in degrees */
function wrap(angle) {
  return angle - 360 * Math.round(angle / 360);
}

class Plane {
  /** @param {Place} origin */
  constructor(origin) {
    const bulge = 1 - ECCENTRICITY_SQUARED * Math.sin(origin.latitude * DEGREE) ** 2;
    this.origin = origin;
    this.eastScale = (DEGREE * EQUATOR_RADIUS * Math.cos(origin.latitude * DEGREE)) / Math.sqrt(bulge);
    this.northScale = (DEGREE * EQUATOR_RADIUS * (1 - ECCENTRICITY_SQUARED)) / bulge ** 1.5;
  }

  /** @param {Place} place */
  toPoint(place) {
    return {
      x: wrap(place.longitude - this.origin.longitude) * this.eastScale,
      y: (place.latitude - this.origin.latitude) * this.northScale,
    };
  }

  /** @param {Point} point */
  toPlace(point) {
    return {
      latitude: this.origin.latitude + point.y / this.northScale,
      longitude: wrap(this.origin.longitude + point.x / this.eastScale),
    };
  }
}

export class Survey {
  constructor() {
    /** @type {?Plane} */
    this.plane = null;
    /** @type {import("./messages.js").Row[]} */
    this.rows = [];
    /** @type {(import("./messages.js").Beam | undefined)[]} the last beam in each direction, clockwise from the bow */
    this.spokes = Array.from({ length: SPOKES });
    /** @type {?import("./messages.js").Beam} the newest */
    this.beam = null;
    /** @type {Map<number, Tile[]>} by stretch */
    this.stretches = new Map();
    /** @type {TrackPoint[][]} */
    this.pieces = [];
    /** @type {?TrackPoint[]} the pieces, joined */
    this.joined = null;
    /** @type {?import("./messages.js").Vehicle} */
    this.vehicle = null;
    /** @type {Map<number, import("./messages.js").Contact>} */
    this.contacts = new Map();
    /** @type {Map<number, import("./messages.js").Mark>} */
    this.marks = new Map();
    /** @type {Map<string, import("./messages.js").Health>} */
    this.sensors = new Map();
    /** @type {import("./messages.js").Polygon[]} to be covered */
    this.area = [];
    /** @type {?import("./messages.js").Coverage} */
    this.coverage = null;
    this.coverageFault = "";
    this.hasEnded = false;
  }

  /**
   * The first place that it is asked for becomes the plane's origin.
   * @param {Place} place
   */
  toPoint(place) {
    this.plane ??= new Plane({ latitude: place.latitude, longitude: place.longitude });
    return this.plane.toPoint(place);
  }

  get track() {
    return (this.joined ??= this.pieces.flat());
  }

  /** @param {import("./messages.js").Message} message */
  update(message) {
    if (message.type === "row") this.rows.push(message);
    else if (message.type === "beam") this.addBeam(message);
    else if (message.type === "tile") this.addTile(message);
    else if (message.type === "track") this.setPiece(message.piece, message.points);
    else if (message.type === "vehicle") this.vehicle = message;
    else if (message.type === "contact") this.contacts.set(message.id, message);
    else if (message.type === "contact-retracted") this.contacts.delete(message.id);
    else if (message.type === "mark") this.marks.set(message.id, message);
    else if (message.type === "mark-removed") this.marks.delete(message.id);
    else if (message.type === "health") this.sensors.set(message.location, message);
    else if (message.type === "area") this.area = message.polygons;
    else if (message.type === "coverage") [this.coverage, this.coverageFault] = [message.coverage, message.fault];
    else if (message.type === "end") this.hasEnded = true;
    else if (message.type === "forget")
      for (const id of this.stretches.keys()) if (id <= message.stretch) this.stretches.delete(id);

    if (this.rows.length > ROWS_KEPT) this.rows.shift();
  }

  /** @param {import("./messages.js").Beam} beam */
  addBeam(beam) {
    const [middle, half] = [(beam.bearing_deg / 360 + 1) * SPOKES, (beam.width_deg / 720) * SPOKES];
    for (let i = Math.floor(middle - half); i < middle + half; i++) this.spokes[i % SPOKES] = beam;
    this.beam = beam;
  }

  /** @param {Tile} tile */
  addTile(tile) {
    const tiles = this.stretches.get(tile.stretch);
    if (tiles?.[0].halvings === tile.halvings) tiles.push(tile);
    else this.stretches.set(tile.stretch, [tile]);
  }

  /**
   * @param {number} piece
   * @param {number[][]} points
   */
  setPiece(piece, points) {
    this.joined = null;
    this.pieces[piece] = points.map(([time, latitude, longitude, shiftY, shiftX, turn]) => {
      return { ...this.toPoint({ latitude, longitude }), time, shiftX, shiftY, turn: turn * DEGREE };
    });
  }

  /**
   * Where a tile now lies: its top left corner, and the steps to the next column and row.
   * @param {Tile} tile
   */
  placeTile(tile) {
    const corner = this.toPoint(tile);
    const track = this.track;
    const after = countBefore(track, tile.time);
    const from = track[Math.max(after - 1, 0)] ?? { ...corner, time: 0, shiftX: 0, shiftY: 0, turn: 0 };
    const to = track[after] ?? from;
    const share = from === to ? 0 : (tile.time - from.time) / (to.time - from.time);

    /** @param {keyof TrackPoint} name */
    const at = (name) => from[name] + share * (to[name] - from[name]);
    const [cos, sin] = [Math.cos(at("turn")), Math.sin(at("turn"))];
    /** @type {(x: number, y: number) => Point} */
    const turn = (x, y) => ({ x: x * cos + y * sin, y: y * cos - x * sin });

    const arm = turn(corner.x - at("x") + at("shiftX"), corner.y - at("y") + at("shiftY"));
    return {
      corner: { x: at("x") + arm.x, y: at("y") + arm.y },
      right: turn(tile.right[1], tile.right[0]),
      down: turn(tile.down[1], tile.down[0]),
    };
  }
}
