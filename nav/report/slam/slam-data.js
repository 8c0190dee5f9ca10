// What the page about side-scan SLAM is written with. Lengths are in metres, and times in seconds from the start.
// A place is right of and below the top left corner of the map. What is not known is null.
"use strict";

/** @typedef {{image: string, corner: Pair, size: Pair}} Picture */

/**
 * @typedef {object} Closure
 * @property {"object" | "texture" | "control" | "other"} evidence
 * @property {Pair} place
 * @property {Pair} times
 * @property {number} contact its id, or 0
 * @property {number} gapBefore
 * @property {number} gapAfter
 */

/**
 * @typedef {object} Contact
 * @property {number} id
 * @property {"raised" | "sunken" | "unknown"} kind
 * @property {Pair} place
 * @property {number} latitude in degrees
 * @property {number} longitude
 * @property {number | null} sigma of its place, north and east together
 * @property {number | null} height
 * @property {number | null} length
 * @property {number | null} width
 * @property {number | null} orientation of its length, in degrees from true north
 * @property {number} confidence
 * @property {number} sightings
 * @property {number} isCut
 * @property {string} [chip]
 */

/**
 * The figures of the run's summary that the page tells of.
 * @typedef {object} SlamFigures
 * @property {boolean} [corrected]
 * @property {number} [object_matches]
 * @property {number} [texture_matches]
 * @property {number} [control_matches]
 * @property {number} [retracted_matches]
 * @property {number} [fixes_used]
 * @property {number} [largest_correction_m]
 * @property {number} [gap_before_m]
 * @property {number} [gap_after_m]
 * @property {number} [compass_offset_deg]
 * @property {number} [compass_cosine_deg]
 * @property {number} [compass_sine_deg]
 * @property {number} [speed_scale_percent]
 * @property {number} [layback_m]
 * @property {number[]} [line_heading_errors_deg]
 * @property {number[]} [line_courses_deg]
 * @property {string} crs
 * @property {number} resolution_m
 * @property {number} width
 * @property {number} height
 * @property {number} covered_m2
 */

/**
 * A list may be only a part; its count is that of the whole.
 * @typedef {object} SlamData
 * @property {string} start in UTC
 * @property {string[]} files
 * @property {number} fileCount
 * @property {SlamFigures} figures
 * @property {string[]} warnings
 * @property {Pair} size of the map
 * @property {number} pixel the size of one in the pictures
 * @property {number} north in degrees, clockwise from up
 * @property {Picture} [before]
 * @property {Picture} [after]
 * @property {(number | null)[][][]} track stretches of points, each the numbers of a SlamPoint in hundredths
 * @property {number} length of the track
 * @property {number} duration
 * @property {Closure[]} closures
 * @property {number} closureCount
 * @property {Contact[]} contacts
 * @property {number} contactCount
 */

/**
 * @typedef {object} SlamPoint
 * @property {number} time
 * @property {Pair} corrected
 * @property {Pair} original
 * @property {number} turn the degrees that were added to the heading
 * @property {number} sigma of the corrected place, north and east together
 */

const survey = /** @type {SlamData} */ (reportData());

/** @type {SlamPoint[][]} */
const stretches = survey.track.map((stretch) =>
  stretch.map((numbers) => {
    const [time, x, y, originalX, originalY, turn, sigma] = numbers.map((value) => (value ?? NaN) / 100);
    return { time, corrected: [x, y], original: [originalX, originalY], turn, sigma };
  }),
);
const trackPoints = stretches.flat();

/**
 * The first point of the track that is not before the time, or else the last.
 * @param {number} time
 */
function trackPointAt(time) {
  let [low, high] = [0, trackPoints.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (trackPoints[middle].time < time) low = middle + 1;
    else high = middle;
  }
  return trackPoints[low];
}

/** @param {{place: Pair}} thing */
function isOnMap(thing) {
  return thing.place.every(Number.isFinite);
}

/**
 * @param {Pair} a
 * @param {Pair} b
 */
function distanceBetween(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/**
 * @param {Pair} step
 * @param {number} angle in radians, clockwise on the map
 * @returns {Pair}
 */
function rotated([x, y], angle) {
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
}

/**
 * @param {number | null | undefined} value
 * @returns {value is number}
 */
function isKnown(value) {
  return Number.isFinite(value);
}

/**
 * With as many decimals as suit its size.
 * @param {number | null | undefined} metres
 */
function formatLength(metres) {
  if (!isKnown(metres)) return "unknown";
  if (Math.abs(metres) >= 1000) return formatNumber(metres / 1000, 1, "\u00a0km");
  return formatNumber(metres, Math.abs(metres) < 0.995 ? 2 : Math.abs(metres) < 99.95 ? 1 : 0, "\u00a0m");
}

/**
 * @param {number} count
 * @param {string} one
 */
function formatCount(count, one, many = `${one}s`) {
  return `${formatNumber(count, 0)} ${count === 1 ? one : many}`;
}
