// The round picture of a scanning sonar, with the bow at the top. Each beam stays until the head comes by again.
import { COLOURS, Picture, drawLabel, formatLength, startDrawing, strokeEdged } from "./drawing.js";
import { SPOKES } from "./survey.js";

const MARGIN = 12; // pixels around the rim
const LEAST_RING_SPACING = 44; // pixels
const LARGEST_PICTURE = 900; // pixels; a beam has no more detail than that

export class Sweep {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.picture = new Picture(1, 1);
    /** For each pixel, its spoke, and its distance from the middle, which is 1 at the rim. */
    this.spokes = new Uint16Array(1);
    this.radii = new Float32Array(1);
  }

  /** @param {number} size */
  layOut(size) {
    this.picture = new Picture(size, size);
    this.spokes = new Uint16Array(size * size);
    this.radii = new Float32Array(size * size);

    for (let i = 0; i < size * size; i++) {
      const right = (2 * (i % size) + 1) / size - 1;
      const ahead = 1 - (2 * Math.floor(i / size) + 1) / size;
      this.spokes[i] = Math.floor((Math.atan2(right, ahead) / (2 * Math.PI) + 1) * SPOKES) % SPOKES;
      this.radii[i] = Math.hypot(right, ahead);
    }
  }

  /**
   * Each beam has its own range, so that old ones stay true to scale when the range changes.
   * @param {(import("./messages.js").Beam | undefined)[]} beams by spoke
   * @param {number} range at the rim
   */
  fill(beams, range) {
    const { spokes, radii, picture } = this;

    for (let i = 0; i < radii.length; i++) {
      const beam = beams[spokes[i]];
      const share = beam && radii[i] <= 1 ? (radii[i] * range) / beam.range : 1;
      picture.levels[i] = beam && share < 1 ? beam.data[Math.floor(share * beam.data.length)] : 0;
    }
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {import("./messages.js").Beam} newest
   * @param {number} radius
   */
  drawScale(context, { range, bearing_deg: bearing, time }, radius) {
    const [x, y] = [this.canvas.clientWidth / 2, this.canvas.clientHeight / 2];
    const step = roundUp((range * LEAST_RING_SPACING) / radius);

    context.setLineDash([4, 8]);
    for (let ring = step; ring <= 1.005 * range; ring += step) {
      context.beginPath();
      context.arc(x, y, (radius * ring) / range, 0, 2 * Math.PI);
      Object.assign(context, { strokeStyle: `${COLOURS.track}70`, lineWidth: 1 }).stroke();
      drawLabel(context, formatLength(ring), { x, y: y + (radius * ring) / range }, "center");
    }
    context.setLineDash([]);

    context.beginPath();
    context.moveTo(x, y);
    context.lineTo(x + radius * Math.sin(bearing * DEGREE), y - radius * Math.cos(bearing * DEGREE));
    strokeEdged(context, COLOURS.track, 1);

    drawLabel(context, "Bow", { x, y: y - radius }, "center");
    drawLabel(context, `${formatClock(1000 * time)} UTC · range ${formatLength(range)}`, { x: 8, y: 2 * y - 16 });
  }

  /**
   * @param {import("./survey.js").Survey} survey
   * @param {Uint32Array} colours
   */
  draw({ spokes, beam }, colours) {
    const context = startDrawing(this.canvas);
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const radius = Math.min(width, height) / 2 - MARGIN;
    if (!beam || !(beam.range > 0) || radius < 1) return;

    const size = Math.min(Math.round(2 * radius * devicePixelRatio), LARGEST_PICTURE);
    if (size !== this.picture.width) this.layOut(size);
    this.fill(spokes, beam.range);
    this.picture.develop(colours);

    context.drawImage(this.picture.canvas, width / 2 - radius, height / 2 - radius, 2 * radius, 2 * radius);
    this.drawScale(context, beam, radius);
  }
}
