// What the page about side-scan SLAM is written with. Lengths are in metres, and times in seconds from the start.
// A place is right of and below the top left corner of the map. What is not known is null.
"use strict";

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
 * @property {number | null} confidence
 * @property {number} sightings
 * @property {number} isCut
 * @property {string} [chip]
 * @property {string} [label] what it is called, if not by its id
 * @property {string} [caption] under that, in the place of its kind
 * @property {string} [status] a class for its row, and a layer of the map
 * @property {number} [time] to sort it by, in the place of its id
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
 * @property {SlamFigures} figures
 * @property {Pair} size of the map
 * @property {number} pixel the size of one in the pictures
 * @property {number} north in degrees, clockwise from up
 * @property {Picture} [before]
 * @property {Picture} [after]
 * @property {(number | null)[][][]} track
 * @property {number} length of the track
 * @property {number} duration
 * @property {Closure[]} closures
 * @property {number} closureCount
 * @property {Contact[]} contacts
 * @property {number} contactCount
 */

const survey = /** @type {ReportData & SlamData} */ (reportData());
const stretches = readTrack(survey.track);
const trackPoints = stretches.flat();

/** @param {Contact} contact */
function contactLabel(contact) {
  return contact.label ?? `C${contact.id}`;
}

/** @param {number} time */
function trackPointAt(time) {
  return findTrackPoint(trackPoints, time);
}
