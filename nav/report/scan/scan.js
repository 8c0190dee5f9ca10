// Draws the report of a dive with a scanning sonar from the data of scan-report.c.
"use strict";

/**
 * @typedef {{time: number, confidence: number, fit: number, particles: number}} ScanBelief
 *
 * @typedef {object} ScanFigures those that a stage of the pipeline has set
 * @property {"dead reckoning" | "heading" | "nothing"} [aided_by] absent if the track was given
 * @property {number} [turns]
 * @property {number} [walls]
 * @property {number} [piles]
 * @property {number} [sightings]
 * @property {number} [matched_sightings]
 * @property {number} [loop_closures]
 * @property {number} [speed_scale_percent]
 * @property {number} [compass_cosine_deg]
 * @property {number} [compass_sine_deg]
 * @property {number} [confident_percent]
 * @property {number} [found_after_turns]
 * @property {number} [resolution_m]
 * @property {number} [occupied_cells]
 *
 * @typedef {object} ScanData
 * @property {ScanFigures} figures
 * @property {(number | null)[][][]} track
 * @property {number} length
 * @property {number} duration
 * @property {ScanBelief[]} beliefs
 * @property {number} confident the confidence from which a pose may be relied on
 * @property {Picture} [plan]
 * @property {number} [pixel]
 */

(() => {
  const MAP_MARGIN = 0.04;

  const dive = /** @type {ReportData & ScanData} */ (reportData());
  const figures = dive.figures;
  const stretches = readTrack(dive.track);
  const points = stretches.flat();
  const isReckoned = figures.aided_by === "dead reckoning";
  const isLocalised = isKnown(figures.confident_percent);

  /** @type {(point: TrackPoint) => number} */
  const correctionAt = (point) => distanceBetween(point.original, point.corrected);
  /** @type {(values: number[]) => number} */
  const largest = (values) => values.filter(Number.isFinite).reduce((a, b) => (a > b ? a : b), NaN);

  const doubtful = dive.beliefs
    .filter(({ confidence }) => confidence < dive.confident)
    .map(({ time }) => findTrackPoint(points, time).corrected);

  /** The plan and the track together. */
  function frame() {
    const places = points.map((point) => point.corrected);
    return widenFrame(dive.plan ?? { corner: places[0], size: [1, 1] }, places, MAP_MARGIN);
  }

  class DiveMap extends MapView {
    constructor() {
      super(byId("map-section"), {
        subject: "the walls",
        after: new MapPicture(dive.plan),
        frame: frame(),
        pixel: dive.pixel ?? 0.1,
        layers: [
          ...trackLayers(isReckoned),
          { name: "doubtful", label: "Not certain", colour: "#ff6b5e", key: "ring", isAbsent: !doubtful.length },
          { name: "start", label: "Start", colour: "#fff", key: "ring" },
        ],
      });
    }

    drawOverlay() {
      this.drawTracks(stretches);
      if (this.begin("doubtful", 1)) this.mark(doubtful, 2);
      if (this.begin("start", 2)) this.mark([points[0].corrected], 5);
    }
  }

  function describeVerdict() {
    if (!figures.aided_by) return "The map was made along the track as it was given.";
    if (figures.confident_percent === 0) return "The vehicle was not found in the map. Do not rely on this track.";
    if (isLocalised) {
      const share = formatNumber(figures.confident_percent ?? 0, 0, " %");
      return `The vehicle's place in the map is certain for ${share} of the dive.`;
    }
    if (figures.matched_sightings === 0) return "The sonar saw nothing twice, so it has corrected nothing.";
    if (isReckoned)
      return `The sonar corrected the dead reckoning by up to ${formatLength(largest(points.map(correctionAt)))}.`;
    return `The track is from the sonar ${figures.aided_by === "heading" ? "and the heading " : ""}alone.`;
  }

  function showSummary() {
    /** @type {[string, number | undefined, (value: number) => string][]} */
    const rows = [
      ["Duration", dive.duration, formatDuration],
      ["Distance", dive.length, formatLength],
      ["Turns of the head", figures.turns, (turns) => formatNumber(turns, 0)],
      ["Found after", figures.found_after_turns, (turns) => formatNumber(turns, 1, " turns")],
      ["Largest sigma", largest(points.map((point) => point.sigma)), formatLength],
      ["Cell size", figures.resolution_m, formatLength],
    ];
    /** @type {[string, string][]} */
    const headlines = rows.map(([label, value, format]) => [label, isKnown(value) ? format(value) : ""]);

    addOpening(dive, describeVerdict(), headlines);
    byId("map-facts").textContent =
      `The map in three dimensions, for OctoMap: ${formatCount(figures.occupied_cells ?? 0, "occupied cell")}.`;
  }

  function showFindings() {
    const { walls, sightings, loop_closures: loops, speed_scale_percent: scale } = figures;
    const swing = Math.hypot(figures.compass_cosine_deg ?? NaN, figures.compass_sine_deg ?? NaN);
    const piles = formatCount(figures.piles ?? 0, "pile");
    const matched = formatNumber(figures.matched_sightings ?? 0, 0);
    const pace = `${formatNumber(Math.abs(scale ?? 0), 1, " %")} too ${(scale ?? 0) > 0 ? "fast" : "slow"}`;

    addFindingList(byId("findings"), [
      ["Held by", walls ? `${formatCount(walls, "stretch of wall", "stretches of wall")} and ${piles}.` : ""],
      ["Matches", sightings ? `${matched} of ${formatCount(sightings, "sighting")} were of a known surface.` : ""],
      ["Loops", loops ? `${formatCount(loops, "loop")} closed after a long drift.` : ""],
      ["Compass", isKnown(swing) ? `Its error swings by ±${formatNumber(swing, 1, "°")} with the heading.` : ""],
      ["DVL", isKnown(scale) ? `It reads ${pace}.` : ""],
      ["Confidence", isLocalised ? "The chance that the track is within 0.5 m of the vehicle, in the map." : ""],
      ["Fit", isLocalised ? "The share of the last turn's beams that agree with the map." : ""],
    ]);
  }

  /**
   * @param {string} title
   * @param {[string, Pair[][]][]} curves each with its label; one that has none is left out of the legend
   */
  function plotOverTime(title, curves) {
    const top = largest(curves.flatMap(([, runs]) => runs.flat().map(([, value]) => value)));
    if (!(top >= 0)) return;

    const colours = ["first", "second"];
    /** @type {[string, string][]} */
    const legend = curves.map(([label], i) => [label, colours[i]]);
    const plot = new Plot(byId("plots"), {
      title,
      x: [0, Math.max(points[points.length - 1].time, 1)],
      y: [0, 1.05 * top || 1],
      xLabel: "seconds from the start",
      legend: legend.filter(([label]) => label),
    });
    curves.forEach(([, runs], i) => plot.draw(runs, `line ${colours[i]}`));
  }

  function showPlots() {
    /** @type {(value: (point: TrackPoint) => number) => Pair[][]} */
    const alongTrack = (value) => stretches.map((run) => run.map((point) => [point.time, value(point)]));
    /** @type {(key: "confidence" | "fit" | "particles") => Pair[][]} */
    const believed = (key) => [dive.beliefs.map((belief) => [belief.time, belief[key]])];

    plotOverTime("Confidence and fit", [["confidence", believed("confidence")], ["fit", believed("fit")]]);
    plotOverTime("Particles", [["", believed("particles")]]);
    plotOverTime("Position sigma, m", [["", alongTrack((point) => point.sigma)]]);
    if (isReckoned) plotOverTime("Correction, m", [["", alongTrack(correctionAt)]]);
  }

  showSummary();
  new DiveMap();
  showFindings();
  showPlots();
  byId("track-section").hidden = !figures.aided_by;
})();
