// Coverage on the map and in words: the area, its gaps, what was seen twice, and the lines that would fill the gaps.
import { COLOURS, drawLabel, strokeEdged } from "./drawing.js";

/**
 * @typedef {import("./messages.js").Place} Place
 * @typedef {import("./messages.js").Polygon} Polygon
 * @typedef {import("./survey.js").Point} Point
 * @typedef {import("./survey.js").Survey} Survey
 */

const NAMED_LINES = 12; // more names than this would hide the map

/** @param {number[]} corner */
export function cornerToPlace([longitude, latitude]) {
  return { longitude, latitude };
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Survey} survey
 * @param {(place: Place) => Point} toPixel
 */
export function drawCoverage(context, { area, coverage }, toPixel) {
  /** @param {Polygon[]} polygons */
  const trace = (polygons) => {
    context.beginPath();
    for (const ring of polygons.flat()) {
      const points = ring.map((corner) => toPixel(cornerToPlace(corner)));
      context.moveTo(points[0].x, points[0].y);
      for (const { x, y } of points) context.lineTo(x, y);
    }
  };

  trace(coverage?.twice ?? []);
  Object.assign(context, { fillStyle: `${COLOURS.twice}38` }).fill("evenodd");
  trace(coverage?.gaps.map((gap) => gap.polygon) ?? []);
  Object.assign(context, { fillStyle: `${COLOURS.gap}66` }).fill("evenodd");
  Object.assign(context, { strokeStyle: COLOURS.gap, lineWidth: 1 }).stroke();
  trace(area);
  strokeEdged(context, COLOURS.ink);

  const lines = coverage?.lines ?? [];
  context.setLineDash([8, 6]);
  trace(lines.map(({ from, to }) => [[from, to]]));
  strokeEdged(context, COLOURS.plan);
  context.setLineDash([]);
  for (const { name, from } of lines.slice(0, NAMED_LINES))
    drawLabel(context, name, toPixel(cornerToPlace(from)), "center", COLOURS.plan);
}

/**
 * The words of the key, by the ids of its entries.
 * @param {import("./messages.js").Coverage} coverage
 */
export function describeCoverage({ seen_once, seen_twice, gaps, own_outline }) {
  /** @param {number} share */
  const percent = (share) => `${(100 * share).toFixed(1)} %`;

  return {
    "seen-once": `${percent(seen_once)} ${own_outline ? "of the outline" : "of the area"} seen`,
    "seen-twice": `${percent(seen_twice)} twice`,
    "gap-count": `${gaps.length} ${gaps.length === 1 ? "gap" : "gaps"}`,
  };
}
