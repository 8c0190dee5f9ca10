// The page of a net inspection. Bearings are in degrees, and rise past 360 across north.
"use strict";

/**
 * @typedef {{from: number, to: number, top: number, bottom: number}} NetBox
 * @typedef {{time: number, bearing: number, depth: number, distance: number | null, picture: string}} NetFrame
 *
 * @typedef {object} InspectData
 * @property {Record<string, number | undefined>} figures
 * @property {NetBox & {picture: string}} net
 * @property {(NetBox & {area: number})[]} gaps
 * @property {NetFrame[]} frames in order of time
 * @property {(number | null)[][][]} track
 * @property {Pair[]} loops times
 * @property {number} duration
 */

/** @param {number} bearing */
function formatBearing(bearing) {
  return `${(Math.round(bearing) + 360) % 360}°`;
}

/** @param {NetBox} box */
function isAllRound(box) {
  return box.to - box.from > 359.5;
}

/** @param {NetBox} box */
function formatBearings(box) {
  return isAllRound(box) ? "all round" : `${formatBearing(box.from)} to ${formatBearing(box.to)}`;
}

/** @param {NetBox} box */
function formatDepths(box) {
  return `${formatNumber(box.top, 1)} to ${formatNumber(box.bottom, 1, " m")}`;
}

/** The unrolled net, with the frame that was chosen on it. */
class NetSheet {
  /** @param {ReportData & InspectData} data */
  constructor(data) {
    this.data = data;
    this.chosen = 0;
    this.sheet = byId("sheet");
    /** @type {HTMLImageElement} */ (byId("net")).src = data.net.picture;

    this.drawMarks();
    this.zoom(0);
    this.listen();
    this.show(0);
  }

  /**
   * As shares of the sheet's width and height.
   * @param {{bearing: number, depth: number}} place
   * @returns {Pair}
   */
  locate({ bearing, depth }) {
    const { from, to, top, bottom } = this.data.net;
    return [(bearing - from) / (to - from), (depth - top) / (bottom - top)];
  }

  /** @param {(frame: NetFrame) => number} distance */
  findNearest(distance) {
    const distances = this.data.frames.map(distance);
    return distances.reduce((best, value, index) => (value < distances[best] ? index : best), 0);
  }

  /**
   * A line that would cross the seam of a whole circle is left out.
   * @param {NetFrame[]} pair
   */
  spellLine([a, b]) {
    return a && b && Math.abs(a.bearing - b.bearing) < 180 ? `M${this.locate(a)}L${this.locate(b)}` : "";
  }

  drawMarks() {
    const { frames, loops } = this.data;
    /** @param {number} time */
    const frameAt = (time) => frames[this.findNearest((frame) => Math.abs(frame.time - time))];

    byId("path").setAttribute("d", frames.map((frame, i) => this.spellLine([frames[i - 1], frame])).join(""));
    byId("loops").setAttribute("d", loops.map((times) => this.spellLine(times.map(frameAt))).join(""));
  }

  /** @param {number} level each doubles the size */
  zoom(level) {
    const [scroller, scales, { from, to, top, bottom }] = [byId("unrolled"), byId("scales"), this.data.net];
    const middle = (scroller.scrollLeft + scroller.clientWidth / 2) / scroller.scrollWidth;
    this.sheet.style.width = `${100 * 2 ** level}%`;
    scroller.scrollLeft = middle * scroller.scrollWidth - scroller.clientWidth / 2;

    scales.replaceChildren();
    for (const bearing of ticks([from, to], Math.min(this.sheet.clientWidth / 70, to - from + 1))) {
      const [left] = this.locate({ bearing, depth: top });
      addElement(scales, "span", formatBearing(bearing), "bearing").style.left = `${100 * left}%`;
    }
    for (const depth of ticks([top, bottom], 6 * 2 ** level)) {
      const [, down] = this.locate({ bearing: from, depth });
      addElement(scales, "span", `${depth} m`, "depth").style.top = `${100 * down}%`;
    }
  }

  /** @param {number} index */
  show(index) {
    const frame = this.data.frames[index];
    if (!frame) return;

    const [left, down] = this.locate(frame);
    this.chosen = index;
    Object.assign(byId("aim").style, { left: `${100 * left}%`, top: `${100 * down}%` });
    byId("aim").hidden = byId("frame-figure").hidden = false;
    /** @type {HTMLImageElement} */ (byId("frame")).src = frame.picture;
    byId("frame-caption").textContent =
      `${formatClock(1000 * frame.time)} UTC, ` +
      `${formatDuration(Math.max(frame.time - Date.parse(this.data.start) / 1000, 0))} in: ` +
      `bearing ${formatBearing(frame.bearing)}, depth ${formatNumber(frame.depth, 1, " m")}` +
      (frame.distance === null ? "" : `, ${formatNumber(frame.distance, 1, " m")} from the net`);
  }

  /** @param {{bearing: number, depth: number}} place */
  showNearest({ bearing, depth }) {
    const metresPerDegree = (this.data.figures.pen_radius_m ?? 0) * DEGREE;
    /** @param {NetFrame} frame */
    const around = (frame) => (((frame.bearing - bearing + 540) % 360) - 180) * metresPerDegree;
    this.show(this.findNearest((frame) => Math.hypot(around(frame), frame.depth - depth)));
  }

  listen() {
    const { from, to, top, bottom } = this.data.net;
    this.sheet.onclick = (event) => {
      const box = this.sheet.getBoundingClientRect();
      this.showNearest({
        bearing: from + ((event.clientX - box.left) / box.width) * (to - from),
        depth: top + ((event.clientY - box.top) / box.height) * (bottom - top),
      });
    };
    this.sheet.onkeydown = (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!step) return;
      event.preventDefault();
      this.show(this.chosen + step);
    };

    const zoom = /** @type {HTMLInputElement} */ (byId("zoom"));
    zoom.oninput = () => this.zoom(zoom.valueAsNumber);
    for (const name of ["path", "loops"]) {
      const box = /** @type {HTMLInputElement} */ (byId(`show-${name}`));
      const follow = () => (byId(name).style.display = box.checked ? "" : "none");
      box.onchange = follow;
      follow();
    }
  }
}

/** @param {ReportData & InspectData} data */
function showInspectionSummary(data) {
  const { figures, net } = data;
  const { loops, clock_offset_s: offset } = figures;
  const verdict =
    `In ${formatDuration(data.duration)}, the camera saw ${formatNumber(figures.covered_percent ?? null, 0, " %")} ` +
    `of the net ${isAllRound(net) ? "all round, at" : `at bearings ${formatBearings(net)} and`} ` +
    `depths ${formatDepths(net)}.`;

  addOpening(data, verdict, [
    ["Covered", formatNumber(figures.covered_percent ?? null, 1, " %")],
    ["All round, at these depths", formatNumber(figures.circle_covered_percent ?? null, 1, " %")],
    ["Pen's radius", formatNumber(figures.pen_radius_m ?? null, 0, " m")],
    ["Loop closures", isKnown(loops) ? formatNumber(loops, 0) : ""],
    ["Camera's clock offset", isKnown(offset) ? formatNumber(offset, 2, " s") : ""],
  ]);
}

/**
 * @param {ReportData & InspectData} data
 * @param {NetSheet} sheet
 */
function showNetGaps({ gaps, figures }, sheet) {
  for (const gap of gaps) {
    const row = addElement(byId("gaps"), "tr");
    addElement(row, "td", formatBearings(gap));
    addElement(row, "td", formatDepths(gap));
    addElement(row, "td", formatNumber(gap.area, 1, " m²"), "number");
    row.onclick = () => sheet.showNearest({ bearing: (gap.from + gap.to) / 2, depth: (gap.top + gap.bottom) / 2 });
  }

  const more = (figures.gaps ?? 0) - gaps.length;
  byId("gap-note").textContent =
    gaps.length === 0 ? "None is larger than 0.25 m²." : more > 0 ? `And ${more} smaller ones.` : "";
}

/** @param {ReportData & InspectData} data */
function showInspectionTrack(data) {
  const stretches = readTrack(data.track);
  /** @type {(name: "original" | "corrected") => Pair[][]} */
  const runs = (name) => stretches.map((run) => run.map((point) => [point[name][0], -point[name][1]]));
  const places = [...runs("original"), ...runs("corrected")].flat();

  const plot = new Plot(byId("track"), {
    title: "From above, in metres north of the start",
    x: extent(places.map(([east]) => east)),
    y: extent(places.map(([, north]) => north)),
    xLabel: "metres east",
    legend: [
      ["navigation alone", "second"],
      ["corrected", "first"],
    ],
    isMap: true,
  });
  plot.draw(runs("original"), "line thin second");
  plot.draw(runs("corrected"), "line first");
  plot.dot([0, 0], "first", "start");
}

{
  const data = /** @type {ReportData & InspectData} */ (reportData());
  showInspectionSummary(data);
  showNetGaps(data, new NetSheet(data));
  showInspectionTrack(data);
}
