// The page about a bathymetric survey. Lengths are in metres, and times in seconds from the start. A place is right of
// and below the top left corner of the grid. What is not known is null.
"use strict";

/**
 * @typedef {object} SubmapLink
 * @property {string} verdict "accepted", or why not
 * @property {Pair} place the middle of the overlap
 * @property {Pair} submaps
 * @property {Pair} times
 * @property {number | null} overlap in square metres
 * @property {number | null} gapBefore
 * @property {number | null} gapAfter
 * @property {number | null} misfit
 * @property {number} directions how many level directions the ground fixes
 */

/**
 * @typedef {object} BathyData
 * @property {Record<string, number | undefined> & {crs: string}} figures of the run's summary
 * @property {number} pixel the size of one in the pictures
 * @property {number} north in degrees, clockwise from up
 * @property {Picture} after
 * @property {Picture} errorAfter
 * @property {Picture} [before] if anything was corrected
 * @property {Picture} [errorBefore]
 * @property {Ramp} depthRamp
 * @property {Ramp} errorRamp
 * @property {(number | null)[][][]} track
 * @property {number} length of the track
 * @property {number} duration
 * @property {SubmapLink[]} links perhaps only a sample
 * @property {number} linkCount
 * @property {number} acceptedCount
 * @property {number} largestMove of the track
 * @property {{roll: Pair, pitch: Pair}[]} heads each offset and its sigma, in degrees
 * @property {number} beams valid or not
 */

const bathy = /** @type {ReportData & BathyData} */ (reportData());

/** @param {SubmapLink} link */
function isAccepted(link) {
  return link.verdict === "accepted";
}

class DepthMap extends MapView {
  constructor() {
    const hasLinks = bathy.links.length > 0;
    const isAbsent = !bathy.figures.overlap_m2;
    super(byId("map-section"), {
      subject: "the seabed",
      before: bathy.before && new MapPicture(bathy.before),
      after: new MapPicture(bathy.after),
      pixel: bathy.pixel,
      north: bathy.north,
      layers: [
        { name: "error", label: "Map-to-map error", colour: "#dc465a", key: "patch", isOff: true, isAbsent },
        ...trackLayers(bathy.largestMove > 0),
        { name: "accepted", label: "Accepted links", colour: "#fff", key: "ring", isAbsent: !hasLinks },
        { name: "refused", label: "Refused links", colour: "#ff3b30", key: "ring", isAbsent: !hasLinks },
      ],
    });
    this.errors = [bathy.errorBefore ?? bathy.errorAfter, bathy.errorAfter].map((picture) => new MapPicture(picture));
    this.stretches = readTrack(bathy.track);
    /** @type {SubmapLink | undefined} */
    this.selected = undefined;
    Promise.all(this.errors.map((picture) => picture.loaded)).then(() => this.redraw());
  }

  drawOverlay() {
    const placed = bathy.links.filter(isOnMap);
    if (this.isShown("error")) this.drawPictures(this.errors[0], this.errors[1]);
    this.drawTracks(this.stretches);

    this.clipToAfter();
    if (this.begin("accepted", 1.5)) this.mark(placed.filter(isAccepted).map((link) => link.place), 4);
    if (this.begin("refused", 1.5)) this.mark(placed.filter((link) => !isAccepted(link)).map((link) => link.place), 4);
    if (this.selected) this.drawLink(this.selected);
  }

  /** @param {SubmapLink} link from the vehicle to the overlap, and on to the vehicle at the other time */
  drawLink(link) {
    const [from, to] = link.times.map((time) => findTrackPoint(this.stretches.flat(), time).corrected);
    this.begin(isAccepted(link) ? "accepted" : "refused", 2.5);
    this.trace([[from, link.place, to]]);
    this.mark([link.place], 9);
  }
}

function describeBathy() {
  const { map_error_before_m, map_error_m } = bathy.figures;
  if (!isKnown(map_error_m) && !bathy.largestMove)
    return "No ground was seen twice, so the soundings lie where the navigation put them, and nothing can check them.";

  const track = bathy.largestMove
    ? `The track moved by up to ${formatLength(bathy.largestMove)} to fit ${formatCount(bathy.acceptedCount, "link")}.`
    : "The track is as the navigation gave it.";
  const before = isKnown(map_error_before_m) ? `was ${formatLength(map_error_before_m)}, and is now` : "is";
  return `${track} Where swaths overlap, the mean map-to-map error ${before} ${formatLength(map_error_m)}.`;
}

/** @returns {[string, string][]} */
function listBathyHeadlines() {
  const { least_depth_m, greatest_depth_m, covered_m2, soundings, map_error_before_m, map_error_m } = bathy.figures;
  const decimals = (greatest_depth_m ?? 0) < 100 ? 1 : 0;
  const before = isKnown(map_error_before_m) ? `${formatNumber(map_error_before_m, 2)} → ` : "";
  const [least, greatest] = [least_depth_m, greatest_depth_m].map((depth) => formatNumber(depth ?? null, decimals));
  const [accepted, links] = [bathy.acceptedCount, bathy.linkCount].map((count) => formatNumber(count, 0));

  return [
    ["Depths", `${least} to ${greatest} m`],
    ["Map-to-map error", isKnown(map_error_m) ? before + formatNumber(map_error_m, 2, " m") : ""],
    ["Links accepted", bathy.linkCount ? `${accepted} of ${links}` : ""],
    ["Soundings", formatNumber(soundings ?? 0, 0)],
    ["Seabed mapped", formatArea(covered_m2 ?? 0)],
    [`Track, in ${formatDuration(bathy.duration)}`, formatLength(bathy.length)],
  ];
}

function describeBeams() {
  const kept = formatNumber(bathy.figures.soundings ?? 0, 0);
  const rest = bathy.figures.soundings === bathy.beams ? "" : " The rest were invalid, or spikes.";
  return `${kept} of ${formatCount(bathy.beams, "beam")} are on the map.${rest}`;
}

function describeHeads() {
  if (!bathy.acceptedCount || bathy.heads.length === 0) return "";
  /** @type {(offset: Pair) => string} */
  const format = ([angle, sigma]) => `${formatNumber(angle, 2, "°")} ± ${formatNumber(sigma, 2, "°")}`;
  const offsets = bathy.heads.map(({ roll, pitch }, index) => {
    const name = bathy.heads.length > 1 ? `Head ${index + 1}` : "It";
    return `${name} is rolled by ${format(roll)} and pitched by ${format(pitch)}. `;
  });
  const advice = " To keep it, add these to rotation-deg under [multibeam] in the vehicle file.";
  return `${offsets.join("")}The map allows for that.${bathy.heads.length > 1 ? "" : advice}`;
}

function describeMapError() {
  if (!bathy.figures.overlap_m2) return "";
  return (
    `Measured over ${formatArea(bathy.figures.overlap_m2)}: how far a sounding of one pass lies from the nearest of ` +
    "another. Even a perfect map has about half the spacing of its soundings, so use it to compare."
  );
}

/** @param {DepthMap} map */
function addLinks(map) {
  const isSample = bathy.links.length < bathy.linkCount;
  const sample = isSample ? `This is a sample of ${formatNumber(bathy.linkCount, 0)}. ` : "";
  byId("link-section").hidden = bathy.links.length === 0;
  byId("link-note").textContent = `${sample}Choose a link to see it on the map.`;

  for (const link of bathy.links) {
    const row = addElement(byId("links"), "tr");
    const button = addElement(addElement(row, "td"), "button", link.submaps.join(" and "));
    addElement(row, "td", link.verdict, isAccepted(link) ? "good" : "bad");
    addElement(row, "td", isAccepted(link) ? ["depth only", "one direction", "both directions"][link.directions] : "");
    addElement(row, "td", isKnown(link.overlap) ? formatNumber(link.overlap, 0, " m²") : "", "number");
    for (const length of [link.gapBefore, link.gapAfter, link.misfit])
      addElement(row, "td", isKnown(length) ? formatLength(length) : "", "number");

    button.onclick = () => {
      if (!isOnMap(link)) return;
      map.selected = link;
      map.visit(link.place, 3 * Math.sqrt(link.overlap ?? 0));
    };
  }
}

function showBathy() {
  addOpening(bathy, describeBathy(), listBathyHeadlines());
  byId("grid-facts").textContent =
    `${describeGrid(bathy.figures)} ` +
    "Its bands are the depth (positive down), the count of soundings, their spread, and the map-to-map error.";

  addFindingList(byId("findings"), [
    ["Beams", describeBeams()],
    ["The sonar's head", describeHeads()],
    ["Map-to-map error", describeMapError()],
  ]);
  addRamp("Depth", bathy.depthRamp);
  addRamp("Error", bathy.errorRamp);
  addLinks(new DepthMap());
}

showBathy();
