// The page about a depth chart. Lengths are in metres. A place is right of and below the top left corner of the grid.
"use strict";

const LABEL_ROOM = 42; // pixels around a contour's label that hold no other
const SAME_LABEL_ROOM = 280; // and no other of the same depth
const LABEL_LINE = 60; // pixels of line that a label needs

/** @typedef {[number, number, number | null, number]} Sounding its place and depth in hundredths, and its number */

/**
 * @typedef {object} LakeData
 * @property {Record<string, number> & {crs: string}} figures of the run's summary
 * @property {Picture} picture
 * @property {Ramp} ramp
 * @property {number} pixel the size of one in the picture
 * @property {number} north in degrees, clockwise from up
 * @property {{depth: number, line: number[]}[]} contours a line is one place after another, in hundredths
 * @property {number[][]} shore the same, for each ring
 * @property {Sounding[]} used perhaps only a sample
 * @property {Sounding[]} unused the same
 * @property {{depth: number, area: number, volume: number}[]} strata the water below each depth
 */

const lake = /** @type {ReportData & LakeData} */ (reportData());

/** @param {Sounding[]} soundings */
function readPlaces(soundings) {
  return readLine(soundings.filter(([x]) => isKnown(x)).flatMap(([x, y]) => [x, y]));
}

/** @param {number} depth */
function formatLevel(depth) {
  return String(Number(depth.toFixed(3)));
}

/** @typedef {{point: Pair, depth: number}} ContourLabel */

/**
 * @param {ContourLabel} one
 * @param {ContourLabel} other
 */
function leavesRoom(one, other) {
  return distanceBetween(one.point, other.point) > (one.depth === other.depth ? SAME_LABEL_ROOM : LABEL_ROOM);
}

class LakeMap extends MapView {
  constructor() {
    const isAbsent = lake.unused.length === 0;
    super(byId("map-section"), {
      subject: "the depths",
      after: new MapPicture(lake.picture),
      pixel: lake.pixel / 4,
      north: lake.north,
      layers: [
        { name: "contours", label: `Contours, every ${lake.figures.contour_interval_m} m`, colour: "#14304a" },
        { name: "shore", label: "Shoreline", colour: "#7a5c2e", isAbsent: lake.shore.length === 0 },
        { name: "used", label: "Soundings", colour: "#111", key: "dashed", isOff: true },
        { name: "unused", label: "Left out", colour: "#e0281c", key: "ring", isOff: true, isAbsent },
      ],
    });
    this.contours = lake.contours.map(({ depth, line }) => ({ depth, line: readLine(line) })).reverse();
    this.shore = lake.shore.map(readRing);
    this.used = readPlaces(lake.used);
    this.unused = readPlaces(lake.unused);
  }

  drawOverlay() {
    if (this.begin("shore", 1.5)) this.trace(this.shore);
    if (this.begin("used", 1, 0.6)) this.mark(this.used, 0.5);
    if (this.begin("unused", 1)) this.mark(this.unused, 2);
    if (!this.begin("contours", 0.8, 0.65)) return;
    this.trace(this.contours.map(({ line }) => line));
    this.drawLabels();
  }

  /** Wherever a line is long enough for one, and no other is near. */
  drawLabels() {
    const [scale, size] = [this.scale, this.size];
    /** @type {ContourLabel[]} */
    const taken = [];

    for (const { depth, line } of this.contours) {
      const points = line.map((place) => this.toCanvas(place, scale, size));
      let [from, run] = [0, 0];
      for (let to = 1; to < points.length; to++) {
        run += distanceBetween(points[to - 1], points[to]);
        if (run < LABEL_LINE) continue;

        const middle = (from + to) >> 1;
        const point = points[middle];
        const isInSight = point.every((pixels, axis) => pixels > 0 && pixels < size[axis]);
        if (isInSight && taken.every((other) => leavesRoom(other, { point, depth }))) {
          const [before, after] = [points[Math.max(middle - 1, from)], points[Math.min(middle + 1, to)]];
          this.drawLabel(formatLevel(depth), point, Math.atan((after[1] - before[1]) / (after[0] - before[0])) || 0);
          taken.push({ point, depth });
        }
        [from, run] = [to, 0];
      }
    }
  }

  /**
   * @param {string} text
   * @param {Pair} point
   * @param {number} angle
   */
  drawLabel(text, point, angle) {
    this.pen.save();
    Object.assign(this.pen, { font: "600 11px sans-serif", textAlign: "center", textBaseline: "middle" });
    Object.assign(this.pen, { globalAlpha: 1, lineWidth: 3, strokeStyle: "#fffd" });
    this.pen.translate(...point);
    this.pen.rotate(angle);
    this.pen.strokeText(text, 0, 0);
    this.pen.fillText(text, 0, 0);
    this.pen.restore();
  }
}

function describeLake() {
  const { mapped_area_m2, lake_area_m2, reach_m } = lake.figures;
  const share = Math.min(100, (100 * mapped_area_m2) / lake_area_m2);
  const part = isKnown(lake_area_m2)
    ? `${formatNumber(share, 0, " %")} of the water inside the shoreline is mapped.`
    : "Without a shoreline, the area and the volume are those of the water that was sounded.";
  return `${part} No depth is given further than ${formatLength(reach_m)} from a sounding. Not for navigation.`;
}

function describeRejections() {
  const reasons = {
    lost: "without a bottom",
    stuck: "stuck at an old value",
    erratic: "where the depth jumped about",
    shallow: "too shallow, as from fish or weed",
    deep: "too deep",
    second_return: "at twice the depth, from a second return",
    misfit: "off the ground that the others describe",
    outside: "outside the shoreline or the map",
  };
  const phrases = Object.entries(reasons)
    .filter(([name]) => lake.figures[`rejected_${name}`] > 0)
    .map(([name, words]) => `${formatNumber(lake.figures[`rejected_${name}`], 0)} ${words}`);
  return phrases.length > 0 ? `${phrases.join("; ")}.` : "None.";
}

function describeLines() {
  const { line_spacing_m, misfit_m } = lake.figures;
  const lines = isKnown(line_spacing_m)
    ? `They lie about ${formatLength(line_spacing_m)} apart, so anything smaller may have been missed between them.`
    : "No lines lie side by side, so little but the track itself is mapped.";
  return `${lines} The soundings scatter by ${formatLength(misfit_m)} about the chart.`;
}

function addLakePlots() {
  /** @type {(all: Sounding[]) => Pair[]} */
  const toProfile = (all) => all.map(([, , depth, number]) => [number, (depth ?? NaN) / 100]);
  const [used, unused] = [toProfile(lake.used), toProfile(lake.unused)];
  const deepest = Math.max(lake.figures.greatest_depth_m, 0.1);

  const profile = new Plot(byId("profile"), {
    title: "Depth along the track, m",
    x: [0, Math.max(...[...used, ...unused].map(([number]) => number))],
    y: [1.3 * deepest, 0],
    xLabel: "sounding",
    legend: [["used", "first"], ["left out", "bad"]],
  });
  profile.draw(unused.map((point) => [point, point]), "line bad");
  profile.draw(used.map((point) => [point, point]), "line first");

  /** @type {(key: "area" | "volume") => Pair[]} */
  const toCurve = (key) => lake.strata.map((at) => [(100 * at[key]) / lake.strata[0][key], at.depth]);
  const curves = new Plot(byId("profile"), {
    title: "What lies below each depth in m",
    x: [0, 100],
    y: [deepest, 0],
    xLabel: "%",
    legend: [["area", "first"], ["volume", "second"]],
  });
  curves.draw([[...toCurve("area"), [0, deepest]]], "line first");
  curves.draw([[...toCurve("volume"), [0, deepest]]], "line second");
}

function addStrata() {
  const [all] = lake.strata;
  for (const { depth, area, volume } of lake.strata) {
    const row = addElement(byId("strata"), "tr");
    const cells = [
      `${formatLevel(depth)} m`,
      formatNumber(area, 0, " m²"),
      formatNumber((100 * area) / all.area, 1, " %"),
      formatNumber(volume, 0, " m³"),
      formatNumber((100 * volume) / all.volume, 1, " %"),
    ];
    for (const text of cells) addElement(row, "td", text, "number");
  }
}

function showLake() {
  const { greatest_depth_m, mean_depth_m, mapped_area_m2, volume_m3, soundings, from_echoes } = lake.figures;
  const traced = `${formatCount(from_echoes, "depth")}, where the sounder gave none or a false one.`;
  byId("grid-facts").textContent =
    `${describeGrid(lake.figures)} ` +
    "Its bands are the depth (positive down) and the distance to the nearest sounding.";

  addOpening(lake, describeLake(), [
    ["Greatest depth", formatNumber(greatest_depth_m, 1, " m")],
    ["Mean depth", formatNumber(mean_depth_m, 1, " m")],
    ["Area mapped", formatArea(mapped_area_m2)],
    ["Volume", formatNumber(Number(volume_m3.toPrecision(3)), 0, " m³")],
    ["Soundings used", formatNumber(soundings, 0)],
  ]);
  addFindingList(byId("findings"), [
    ["Lines", describeLines()],
    ["Traced in the echoes", from_echoes ? traced : ""],
    ["Soundings left out", describeRejections()],
  ]);
  addRamp("Depth", lake.ramp);
  new LakeMap();
  addLakePlots();
  addStrata();
}

showLake();
