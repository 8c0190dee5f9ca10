// What SLAM found, in plain words, figures and plots.
"use strict";

const NOTABLE_TURN = 1; // degrees
const NOTABLE_OFFSET = 0.1; // degrees; without fixes, a compass's steady error cannot be seen and stays near 0
const NOTABLE_LAYBACK = 0.3; // metres

/** @param {number} angle in degrees */
function formatError(angle) {
  return `${angle >= 0.05 ? "+" : ""}${formatCell(angle, 1, "°")}`;
}

function describeEvidence() {
  const { object_matches, texture_matches, control_matches, fixes_used } = survey.figures;
  return joinPhrases(
    [
      object_matches ? formatCount(object_matches, "match of an object", "matches of objects") : "",
      texture_matches ? formatCount(texture_matches, "match of seabed texture", "matches of seabed texture") : "",
      control_matches
        ? formatCount(control_matches, "sighting of a control point", "sightings of control points")
        : "",
      fixes_used ? formatCount(fixes_used, "position fix", "position fixes") : "",
    ].filter(Boolean),
  );
}

function largestLineError() {
  return (survey.figures.line_heading_errors_deg ?? []).reduce((most, error) => Math.max(most, Math.abs(error)), 0);
}

function describeOutcome() {
  const { corrected, largest_correction_m, gap_before_m, gap_after_m } = survey.figures;
  const evidence = describeEvidence();
  if (!corrected && evidence)
    return `The track is as the navigation gave it: ${evidence} gave no sure reason to move it.`;
  if (!corrected)
    return (
      "There was nothing to match, so the track is as the navigation gave it. " +
      "A correction needs passes that overlap, over objects or a patterned seabed."
    );

  const turn = largestLineError();
  const turned = turn > NOTABLE_TURN ? `, and its heading by up to ${formatNumber(turn, 1, "°")},` : "";
  const moved = `The track moved by up to ${formatLength(largest_correction_m)}${turned}`;
  if (!survey.closureCount || !isKnown(gap_before_m)) return `${moved} to fit ${evidence || "its course"}.`;
  return (
    `${moved} to close ${formatCount(survey.closureCount, "loop")}. Two views of one place typically lay ` +
    `${formatLength(gap_before_m)} apart, and now lie ${formatLength(gap_after_m)} apart.`
  );
}

/** @returns {[string, string][]} */
function listHeadlines() {
  const { corrected, gap_before_m, gap_after_m, largest_correction_m, covered_m2 } = survey.figures;

  return [
    [
      "Misfit (rms)",
      corrected && survey.closureCount
        ? `${formatLength(gap_before_m).replace("\u00a0m", "")} → ${formatLength(gap_after_m)}`
        : "",
    ],
    ["Loop closures", formatNumber(survey.closureCount, 0)],
    ["Largest correction", corrected ? formatLength(largest_correction_m) : ""],
    ["Contacts", formatNumber(survey.contactCount, 0)],
    ["Seabed mapped", formatArea(covered_m2)],
    [`Track, in ${formatDuration(survey.duration)}`, formatLength(survey.length)],
  ];
}

function describeMatches() {
  const { retracted_matches: retracted } = survey.figures;
  const evidence = describeEvidence();
  const doubted = retracted ? ` SLAM took back ${formatNumber(retracted, 0)} more that did not fit the rest.` : "";
  const sample = survey.closures.length < survey.closureCount ? " This page draws a sample of them." : "";
  return evidence && `${evidence}.${doubted}${sample}`;
}

function describeCompass() {
  const { compass_offset_deg: offset, compass_cosine_deg: cosine, compass_sine_deg: sine } = survey.figures;
  if (!isKnown(offset) || !isKnown(cosine) || !isKnown(sine)) return "";
  const swing = formatNumber(Math.hypot(cosine, sine), 1, "°");
  if (Math.abs(offset) < NOTABLE_OFFSET)
    return `The heading was off by up to ${swing}, depending on the direction.`;
  return `The heading was off by a steady ${formatError(offset)}, and by up to ${swing} more with the direction.`;
}

function describeSpeed() {
  const { speed_scale_percent: scale } = survey.figures;
  if (!isKnown(scale)) return "";
  return `The speed over the ground had a scale error of ${formatCell(scale, 2, " %")}.`;
}

function describeLayback() {
  const { layback_m: layback } = survey.figures;
  if (!isKnown(layback)) return "";
  if (Math.abs(layback) < NOTABLE_LAYBACK) return "None was found.";
  return `The sonar was ${formatLength(Math.abs(layback))} ${layback < 0 ? "ahead of" : "behind"} its logged position.`;
}

function describeLines() {
  const count = survey.figures.line_heading_errors_deg?.length;
  if (!count) return "";
  const largest = formatNumber(largestLineError(), 1, "°");
  return `Over ${formatCount(count, "line")}, the logged heading was off by up to ${largest}.`;
}

function describeAnchoring() {
  if (isAnchored(survey.figures)) return "";
  return (
    "Matches make the map agree with itself, but cannot see a shift or a turn of the whole survey. " +
    "Position fixes or surveyed objects (--control-points) tie it to the Earth."
  );
}

function addFindings() {
  const findings = [
    ["Evidence", describeMatches()],
    ["Compass", describeCompass()],
    ["Speed (DVL)", describeSpeed()],
    ["Layback", describeLayback()],
    ["Line headings", describeLines()],
    ["Absolute position", describeAnchoring()],
  ];
  addFindingList(byId("findings"), findings);

  for (const [index, error] of (survey.figures.line_heading_errors_deg ?? []).entries()) {
    const row = addElement(byId("lines"), "tr");
    addElement(row, "td", String(index + 1));
    addElement(row, "td", formatCell(survey.figures.line_courses_deg?.[index] ?? null, 0, "°"), "number");
    addElement(row, "td", formatError(error), "number");
    byId("line-table").hidden = false;
  }
}

function addCorrectionPlots() {
  const xLabel = "minutes from the start";
  const x = extent(
    trackPoints.map((point) => point.time / 60),
    0,
  );
  /** @type {(value: (point: TrackPoint) => number) => Pair[][]} */
  const runsOf = (value) => stretches.map((run) => run.map((point) => [point.time / 60, value(point)]));

  const [moves, sigmas] = [
    runsOf((point) => distanceBetween(point.original, point.corrected)),
    runsOf((point) => point.sigma),
  ];
  const track = new Plot(byId("plots"), {
    title: "The track, m",
    legend: [
      ["moved by", "first"],
      ["uncertainty (1σ)", "faint"],
    ],
    x,
    y: extentFromZero([...moves, ...sigmas]),
    xLabel,
  });
  track.draw(sigmas, "line faint");
  track.draw(moves, "line first");
  if (survey.closures.length === 0) return;

  /** @type {(gap: "gapBefore" | "gapAfter") => Pair[][]} */
  const dotsOf = (gap) => survey.closures.map((closure) => Array(2).fill([closure.times[1] / 60, closure[gap]]));
  const gaps = new Plot(byId("plots"), {
    title: "Misfit of each match, m",
    legend: [
      ["before", "second"],
      ["after", "first"],
    ],
    x,
    y: extentFromZero([...dotsOf("gapBefore"), ...dotsOf("gapAfter")]),
    xLabel,
  });
  gaps.draw(dotsOf("gapBefore"), "line thick second");
  gaps.draw(dotsOf("gapAfter"), "line thick first");
}

function addSummary() {
  const { corrected } = survey.figures;
  addOpening(survey, describeOutcome(), listHeadlines());
  byId("mosaic-facts").textContent =
    `The mosaic. ${describeGrid(survey.figures)} This page shows it at ${formatLength(survey.pixel)} a pixel.`;

  byId("correction-section").hidden = !corrected;
  if (corrected) addFindings();
  if (corrected) addCorrectionPlots();
}
