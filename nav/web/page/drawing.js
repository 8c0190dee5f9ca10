// What the waterfall and the map share: colours, canvases, labels and signs.

/** @typedef {import("./survey.js").Point} Point */

export const COLOURS = {
  track: "#5ad1ff",
  contact: "#7dffb0",
  mark: "#ff7ad9",
  gap: "#ff3b52",
  twice: "#2fd6a0",
  plan: "#ffe45c",
  ink: "#fff",
  shade: "#0a0e12",
};
const ORDINARY_LEVEL = 128;
const LEVELS_A_DECIBEL = 4;
const BEND = 1.25; // puts ordinary seabed a little below the middle grey, so that highlights stand out

/** @type {Record<string, string[]>} The same as those of `subsea waterfall`. */
const PALETTES = {
  grey: ["000000", "555555", "aaaaaa", "ffffff"],
  copper: ["000000", "70380a", "de9630", "fffad7"],
  blue: ["000000", "084082", "46aad7", "f0ffff"],
  inverted: ["ffffff", "aaaaaa", "555555", "000000"],
};

/**
 * The pixel for each level. Level 0, which is no data, is clear.
 * @param {string} palette
 * @param {number} gain in dB
 * @param {number} contrast
 */
export function makeColours(palette, gain, contrast) {
  const stops = PALETTES[palette] ?? PALETTES.copper;
  const bytes = new Uint8ClampedArray(4 * 256);

  for (let level = 1; level < 256; level++) {
    const strength = 10 ** ((contrast * ((level - ORDINARY_LEVEL) / LEVELS_A_DECIBEL + gain)) / 20);
    const position = (strength / (strength + BEND)) * (stops.length - 1);
    const stop = Math.min(Math.floor(position), stops.length - 2);

    for (let channel = 0; channel < 3; channel++) {
      const [from, to] = [stop, stop + 1].map((i) => parseInt(stops[i].slice(2 * channel, 2 * channel + 2), 16));
      bytes[4 * level + channel] = from + (position - stop) * (to - from);
    }
    bytes[4 * level + 3] = 255;
  }
  return new Uint32Array(bytes.buffer);
}

/**
 * Clears a canvas, and sets it up for drawLabel.
 * @param {HTMLCanvasElement} canvas
 */
export function startDrawing(canvas) {
  return Object.assign(preparePen(canvas), { textBaseline: "middle" });
}

/** The pixels of a picture to each CSS pixel. More than two cost time and do not show. */
export function pictureDensity() {
  return Math.min(devicePixelRatio, 2);
}

/** Levels that can be coloured and drawn. */
export class Picture {
  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.levels = new Uint8Array(this.width * this.height);
    this.image = new ImageData(this.width, this.height);
    this.canvas = Object.assign(document.createElement("canvas"), { width: this.width, height: this.height });
  }

  /** @param {Uint32Array} colours */
  develop(colours) {
    const { levels, image } = this;
    const pixels = new Uint32Array(image.data.buffer);

    for (let i = 0; i < levels.length; i++) pixels[i] = colours[levels[i]];
    this.canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
}

/** @param {number} metres */
export function formatLength(metres) {
  return `${Number(metres.toPrecision(3))} m`;
}

/**
 * Strokes the path with a dark edge, so that it shows on any palette.
 * @param {CanvasRenderingContext2D} context
 * @param {string} colour
 */
export function strokeEdged(context, colour, width = 1.5) {
  Object.assign(context, { strokeStyle: `${COLOURS.shade}99`, lineWidth: width + 2 }).stroke();
  Object.assign(context, { strokeStyle: colour, lineWidth: width }).stroke();
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} text
 * @param {Point} at
 * @param {CanvasTextAlign} textAlign
 */
export function drawLabel(context, text, at, textAlign = "left", colour = COLOURS.ink) {
  const [padding, height] = [4, 18];
  const { actualBoundingBoxLeft: left, width } = Object.assign(context, { textAlign }).measureText(text);

  context.fillStyle = `${COLOURS.shade}cc`;
  context.fillRect(at.x - left - padding, at.y - height / 2, width + 2 * padding, height);
  context.fillStyle = colour;
  context.fillText(text, at.x, at.y + 1);
}

/**
 * An open diamond, which leaves the contact in sight, with the name on the side that has room.
 * @param {CanvasRenderingContext2D} context
 * @param {Point} at
 * @param {string} name
 */
export function drawMark(context, { x, y }, name) {
  const [radius, longest] = [11, 24];
  const side = x > context.canvas.clientWidth / 2 ? -1 : 1;

  context.beginPath();
  for (const [across, down] of [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ])
    context.lineTo(x + radius * across, y + radius * down);
  context.closePath();
  strokeEdged(context, COLOURS.mark, 2);

  const text = name.length > longest ? `${name.slice(0, longest - 1)}…` : name;
  if (text) drawLabel(context, text, { x: x + side * (radius + 8), y }, side > 0 ? "left" : "right", COLOURS.mark);
}
