// What a survey's report says of its coverage, its lines, its edits and its files.
"use strict";

/** @param {number} share which is only 100 % if nothing is missing */
function formatCoveredShare(share) {
  return formatNumber(Math.floor(1000 * share + 1e-6) / 10, 1, "\u00a0%");
}

function showHeadlines() {
  const rejected = delivery.contacts.filter(({ edit }) => edit.status === "rejected").length;
  const accepted = delivery.contacts.filter(({ edit }) => edit.status === "accepted").length;
  const { coverage } = delivery;

  /** @type {[string, string][]} */
  const own = [[`Contacts, ${formatNumber(accepted, 0)} accepted`, formatNumber(survey.contactCount - rejected, 0)]];
  if (coverage) own.push(["Seen once", formatCoveredShare(coverage.once)]);
  if (coverage) own.push(["Seen twice", formatCoveredShare(coverage.twice)]);
  const shared = listHeadlines().filter(([label]) => !/^(Contacts|Loop|Largest)/.test(label));
  byId("figures").replaceChildren();
  addFigures(byId("figures"), [...own, ...shared]);
}

/** @param {CoverageData} coverage */
function describeCoverage({ area, isOwnOutline, once, twice, gapCount, largestGap, lines }) {
  const whole = isOwnOutline
    ? `None was given with --area, so this is an outline of the survey itself, of ${formatArea(area)}.`
    : `${formatArea(area)}, as given with --area.`;
  return [
    ["Area", whole],
    ["Good looks", `${formatCoveredShare(once)} of it has one, and ${formatCoveredShare(twice)} two or more.`],
    ["Not counted", "Nadir, filled-in cells, turns, and range that is lost in noise."],
    ["Gaps", gapCount ? `${formatCount(gapCount, "gap")}; the largest is ${formatArea(largestGap)}.` : "None."],
    ["Left to run", lines.length ? `${formatCount(lines.length, "line")}, in fill-lines.gpx.` : ""],
  ];
}

/** @param {MapLayer[]} layers */
function addSurveyLayers(layers) {
  slamPage.map.layers.push(...layers);
  layers.forEach(addLayerSwitch);
}

/** @param {CoverageData} coverage */
function drawCoverage(coverage) {
  const { map } = slamPage;
  const [outline, gaps] = [coverage.outline, coverage.gaps].map((rings) => rings.map(readRing));
  const lines = coverage.lines.map(readLine);

  addSurveyLayers([
    { name: "area", label: "Area", colour: "#ffe14d", isAbsent: Boolean(coverage.isOwnOutline) },
    { name: "gaps", label: "Gaps", colour: "#d98cff", key: "patch", isAbsent: gaps.length === 0 },
    { name: "fill", label: "Lines to run", colour: "#d98cff", key: "dashed", isOff: true, isAbsent: !lines.length },
  ]);
  if (!coverage.isOwnOutline) {
    map.frame = widenFrame(map.frame, outline.flat(), 0);
    map.move(0);
  }

  map.underlays.push(() => {
    if (map.begin("gaps", 1, 0.5)) {
      map.trace(gaps);
      map.pen.fill("evenodd");
    }
    if (map.begin("area", 1.5)) map.trace(outline);
    if (map.begin("fill", 2, 1, [8, 5])) map.trace(lines);
  });
}

function describeDepths() {
  const { depth_area_m2: area, mean_depth_m: mean, greatest_depth_m: greatest } = delivery.figures;
  if (!isKnown(area)) {
    for (const part of document.querySelectorAll(".of-depths")) part.remove();
    return;
  }
  const [usual, most] = [mean, greatest].map((depth) => formatCell(depth ?? null, 1, " m"));
  byId("depths").textContent =
    `The ${formatArea(area)} along and between the lines are ${usual} deep on average, and ${most} at most.`;
}

function listLines() {
  byId("survey-lines").hidden = delivery.lines.length === 0;
  byId("no-lines").hidden = delivery.lines.length > 0;

  for (const { file, first, last, heading, length } of delivery.lines) {
    const row = addElement(byId("line-rows"), "tr");
    addControl(addElement(row, "td"), "a", { href: file }, file.replace("lines/", ""));
    addElement(row, "td", `${formatClock(first)} to ${formatClock(last)}`);
    addElement(row, "td", formatCell(Math.round(heading) % 360, 0, "°"), "number");
    addElement(row, "td", formatLength(length), "number");
  }
}

function listUnfitEdits() {
  const [box, { unfit }] = [byId("unfit"), delivery];
  box.hidden = unfit.length === 0;
  addElement(box, "b", `${formatCount(unfit.length, "edit no longer fits", "edits no longer fit")}`);
  const list = addElement(box, "ul");
  for (const sentence of unfit) addElement(list, "li", sentence[0].toUpperCase() + sentence.slice(1));
  byId("warnings").after(box);
}

/** The client's map shows the result. How the track was corrected is there for those who switch it on. */
function prepareMap() {
  const { map } = slamPage;
  map.setSplit(0);
  for (const box of byId("layers").querySelectorAll("input"))
    box.checked = !["original", "closures"].includes(box.name);

  /** @type {(isPrinting: boolean) => void} */
  const setPrinting = (isPrinting) => {
    byId("map-section").classList.toggle("printing", isPrinting);
    byId(isPrinting ? "map-section" : "workspace").after(byId("survey-section")); // before pages of contacts
    byId("warnings").toggleAttribute("open", isPrinting);
    map.draw();
  };
  addEventListener("beforeprint", () => setPrinting(true));
  addEventListener("afterprint", () => setPrinting(false));
}

function addPackageSummary() {
  const { coverage } = delivery;
  byId("workspace").after(byId("survey-section"));
  byId("files").append(/** @type {HTMLTemplateElement} */ (byId("package-files")).content);
  for (const row of byId("files").querySelectorAll(coverage ? ".plain" : ".plain, .of-coverage")) row.remove();

  prepareMap();
  addSurveyLayers([
    { name: "accepted", label: "Accepted", colour: "#8dffa8", key: "ring" },
    { name: "rejected", label: "Rejected", colour: "#ff6b6b", key: "ring" },
  ]);
  if (coverage) drawCoverage(coverage);
  addFindingList(byId("coverage"), coverage ? describeCoverage(coverage) : [["Good looks", "None."]]);
  describeDepths();
  listLines();
  listUnfitEdits();
}
