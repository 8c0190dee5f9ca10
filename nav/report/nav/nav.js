// Draws the navigation report from the data of nav-report.c.
"use strict";

/**
 * @typedef {object} NavPoint
 * @property {number} time
 * @property {number} north
 * @property {number} east
 * @property {number | null} depth
 * @property {number | null} speed
 * @property {number | null} sigmaNorth
 * @property {number | null} sigmaEast
 * @property {number | null} covariance
 * @property {number | null} sigmaHeading
 * @property {number} coasting
 *
 * @typedef {object} NavBin
 * @property {number} time
 * @property {number} accepted
 * @property {number} rejected
 * @property {number} nis the sum
 * @property {number} dimensions the sum
 * @property {number[][]} axes for each, the least and greatest innovation and the mean sigma, or nothing
 *
 * @typedef {object} NavData
 * @property {string} start
 * @property {number} latitude
 * @property {number} longitude
 * @property {number} distance
 * @property {number | null} largestSigma
 * @property {number} smoothed
 * @property {NavPoint[]} track
 * @property {number} binWidth
 * @property {Record<string, NavBin[]>} sensors
 * @property {string[]} files
 *
 * @typedef {{name: string, axes: string[], unit: string, scale: number}} NavSensor
 */

(() => {
  /** @type {Record<string, NavSensor>} */
  const SENSORS = {
    dvl: { name: "DVL", axes: ["Speed x", "Speed y", "Speed z"], unit: "m/s", scale: 1 },
    depth: { name: "Depth", axes: ["Depth"], unit: "m", scale: 1 },
    attitude: { name: "Attitude", axes: ["Roll", "Pitch", "Heading"], unit: "°", scale: 1 / DEGREE },
    fix: { name: "Position fixes", axes: ["North", "East"], unit: "m", scale: 1 },
  };
  const SIGMAS_OF_99 = Math.sqrt(-2 * Math.log(0.01)); // in two dimensions
  const ELLIPSES = 24;
  const NIS_SPANS = 60; // few enough for each mean to settle
  const NIS_TOLERANCE = 2; // a factor either way; 1.4 in sigma

  const data = /** @type {NavData} */ (reportData());
  const track = data.track;
  const end = track[track.length - 1];
  const duration = Math.max(end.time, data.binWidth);
  const [timeUnit, timeName] =
    duration > 18000 ? [3600, "hours"] : duration > 300 ? [60, "minutes"] : [1, "seconds"];

  /** @type {(point: NavPoint) => number} */
  const sigmaOf = (point) => Math.hypot(point.sigmaNorth ?? NaN, point.sigmaEast ?? NaN);
  /** @type {(point: NavPoint) => Pair} */
  const placeOf = (point) => [point.east, point.north];
  /** @type {(bins: NavBin[], key: "accepted" | "rejected" | "nis" | "dimensions") => number} */
  const total = (bins, key) => bins.reduce((sum, bin) => sum + bin[key], 0);

  /**
   * @param {Element} parent
   * @param {string} title
   * @param {Pair} y
   * @param {[string, string][]} legend
   */
  function timePlot(parent, title, y, legend = []) {
    return new Plot(parent, {
      title,
      x: [0, duration / timeUnit],
      y,
      xLabel: `${timeName} from the start`,
      legend,
    });
  }

  /**
   * A box from one time to another, in seconds.
   * @param {Pair} times
   * @param {Pair} values
   * @returns {Pair[]}
   */
  function box([from, to], [low, high]) {
    return [
      [from / timeUnit, low],
      [to / timeUnit, low],
      [to / timeUnit, high],
      [from / timeUnit, high],
    ];
  }

  function showSummary() {
    const start = data.start.replace("T", " ").replace(/\.\d+Z/, " UTC");
    const files = data.files.length > 0 ? ` From ${data.files.join(", ")}.` : "";
    byId("origin").textContent =
      `${data.smoothed ? "Smoothed" : "Filtered"} track from ${start}, at ${formatPosition(data)}.${files}`;

    addFigures(byId("figures"), [
      ["Duration", formatDuration(end.time)],
      ["Distance", formatNumber(data.distance, 0, " m")],
      ["Position sigma at the end", formatNumber(sigmaOf(end), 2, " m")],
      ["Largest position sigma", formatNumber(data.largestSigma, 2, " m")],
      ["Heading sigma at the end", formatNumber(end.sigmaHeading, 2, "°")],
    ]);
  }

  /**
   * A circle, through the Cholesky factor of the covariance.
   * @param {NavPoint} point
   * @param {number} sigmas
   * @returns {Pair[]}
   */
  function ellipse(point, sigmas) {
    const north = point.sigmaNorth ?? NaN;
    const shared = north > 0 ? (point.covariance ?? 0) / north : 0;
    const own = Math.sqrt(Math.max((point.sigmaEast ?? NaN) ** 2 - shared ** 2, 0));
    return Array.from({ length: 49 }, (_, i) => {
      const [a, b] = [sigmas * Math.cos((i * Math.PI) / 24), sigmas * Math.sin((i * Math.PI) / 24)];
      return [point.east + shared * a + own * b, point.north + north * a];
    });
  }

  /** How many times the ellipses must be enlarged to be seen. */
  function chooseEnlargement() {
    const spans = [extent(track.map((point) => point.east)), extent(track.map((point) => point.north))];
    const size = Math.max(...spans.map(([low, high]) => high - low));
    const wanted = size / 100 / (SIGMAS_OF_99 * (data.largestSigma ?? NaN));
    return wanted > 1 && Number.isFinite(wanted) ? roundUp(wanted) : 1;
  }

  function showMap() {
    const enlargement = chooseEnlargement();
    const marked = Array.from(
      { length: ELLIPSES },
      (_, i) => track[Math.ceil(((i + 1) / ELLIPSES) * (track.length - 1))],
    );
    const outlines = marked.map((point) => ellipse(point, SIGMAS_OF_99 * enlargement));
    const all = [...track.map(placeOf), ...outlines.flat()];
    const coasting = track
      .slice(1)
      .flatMap((point, i) => (track[i].coasting ? [[track[i], point].map(placeOf)] : []));

    byId("ellipses").textContent =
      "Each ellipse should hold the true position 99 times in 100." +
      (enlargement > 1 ? ` They are drawn ${enlargement} times too large, to be seen.` : "");

    /** @type {[string, string][]} */
    const legend = [
      ["track", "first"],
      ["uncertainty", "second"],
      ["no speed or position measured", "bad"],
    ];
    const plot = new Plot(byId("map"), {
      title: "Metres north of the start",
      xLabel: "metres east of the start",
      x: extent(all.map(([east]) => east)),
      y: extent(all.map(([, north]) => north)),
      legend: legend.slice(0, coasting.length > 0 ? 3 : 2),
      isMap: true,
    });
    for (const outline of outlines) plot.draw([outline], "area edged second");
    plot.draw([track.map(placeOf)], "line first");
    plot.draw(coasting, "line thick bad");
    plot.dot(placeOf(track[0]), "good", "start");
    plot.dot(placeOf(end), "first", "end");
  }

  /**
   * @param {"depth" | "speed" | "sigmaNorth" | "sigmaEast" | "sigmaHeading"} key
   * @returns {Pair[]}
   */
  function series(key) {
    return track.map((point) => [point.time / timeUnit, point[key] ?? NaN]);
  }

  function showTrackPlots() {
    const parent = byId("track-plots");

    const [north, east, heading, depth] = [
      series("sigmaNorth"),
      series("sigmaEast"),
      series("sigmaHeading"),
      series("depth"),
    ];
    const position = timePlot(parent, "Position sigma (m)", extentFromZero([north, east]), [
      ["north", "first"],
      ["east", "second"],
    ]);
    position.draw([north], "line first");
    position.draw([east], "line second");

    // The first point can come before the first heading, and its sigma would flatten all the rest.
    timePlot(parent, "Heading sigma (°)", extentFromZero([heading.slice(1)])).draw([heading], "line first");

    const [shallowest, deepest] = extent(depth.map(([, value]) => value));
    timePlot(parent, "Depth (m)", [deepest, shallowest]).draw([depth], "line first");
    const speed = series("speed");
    timePlot(parent, "Speed over the ground (m/s)", extentFromZero([speed])).draw([speed], "line first");
  }

  /**
   * @param {NavSensor} sensor
   * @param {NavBin[]} bins
   */
  function addSensorRow(sensor, bins) {
    const rejected = total(bins, "rejected");
    const readings = total(bins, "accepted") + rejected;
    const nis = total(bins, "nis") / total(bins, "dimensions");
    const [verdict, colour] =
      rejected > readings / 10
        ? ["often rejected: check its axes, units, mount and clock", "bad"]
        : nis > NIS_TOLERANCE
          ? ["noisier than its setting says", "bad"]
          : nis < 1 / NIS_TOLERANCE
            ? ["quieter than its setting says", "second"]
            : ["as noisy as expected", "good"];

    const row = addElement(byId("sensor-table"), "tr");
    addElement(row, "td", sensor.name);
    addElement(row, "td", formatNumber(readings, 0), "number");
    addElement(
      row,
      "td",
      `${formatNumber(rejected, 0)} (${formatNumber((100 * rejected) / readings, 1)} %)`,
      "number",
    );
    addElement(row, "td", formatNumber(nis, 2), "number");
    addElement(row, "td", verdict, colour);
  }

  /**
   * @param {Element} parent
   * @param {NavBin[]} bins
   */
  function showNis(parent, bins) {
    const width = Math.ceil(duration / NIS_SPANS / data.binWidth) * data.binWidth;
    const means = Array.from({ length: Math.ceil(duration / width) }, (_, i) => {
      const inside = bins.filter((bin) => Math.floor((bin.time + data.binWidth / 2) / width) === i);
      return total(inside, "nis") / total(inside, "dimensions");
    });

    const top = extent([0, NIS_TOLERANCE, ...means])[1];
    const plot = timePlot(
      parent,
      "Mean NIS",
      [0, top],
      [
        ["expected", "faint"],
        ["rejections", "bad"],
      ],
    );
    const rejections = bins.filter((bin) => bin.rejected > 0);
    plot.draw(
      means.map((mean, i) => box([i * width, (i + 0.85) * width], [0, mean])),
      "solid first",
    );
    plot.draw(
      [
        [
          [0, 1],
          [duration / timeUnit, 1],
        ],
      ],
      "line faint",
    );
    plot.draw(
      rejections.map((bin) => box([bin.time, bin.time + data.binWidth], [0.94 * top, top])),
      "solid bad",
    );
  }

  /**
   * @param {Element} parent
   * @param {NavSensor} sensor
   * @param {NavBin[]} bins
   * @param {number} axis
   */
  function showInnovations(parent, sensor, bins, axis) {
    const spans = bins
      .filter((bin) => bin.axes[axis].length > 0)
      .map((bin) => ({ time: bin.time, values: bin.axes[axis].map((value) => value * sensor.scale) }));
    if (spans.length === 0) return;

    // The wide bounds of a start, or of the first reading after a gap, must not flatten all the rest.
    const sizes = spans
      .map(({ values: [least, most, sigma] }) => Math.max(-least, most, 3 * sigma))
      .sort((a, b) => a - b);
    const limit = 1.3 * sizes[Math.floor(0.95 * sizes.length)] || 1;
    const title = `${sensor.axes[axis]} innovation (${sensor.unit})`;
    const plot = timePlot(
      parent,
      title,
      [-limit, limit],
      [
        ["range of readings", "first"],
        ["3 sigma", "second"],
      ],
    );

    const bounds = spans.map(({ time, values }) =>
      box([time, time + data.binWidth], [-3 * values[2], 3 * values[2]]),
    );
    plot.draw(bounds, "area second");
    plot.draw(
      spans.map(({ time, values }) =>
        values.slice(0, 2).map((value) => /** @type {Pair} */ ([(time + data.binWidth / 2) / timeUnit, value])),
      ),
      "line thin first",
    );
  }

  showSummary();
  showMap();
  showTrackPlots();
  for (const [key, sensor] of Object.entries(SENSORS)) {
    const bins = data.sensors[key];
    if (bins.length === 0) continue;

    addSensorRow(sensor, bins);
    addElement(byId("sensors"), "h3", sensor.name);
    const plots = addElement(byId("sensors"), "div", "", "plots");
    showNis(plots, bins);
    sensor.axes.forEach((_, axis) => showInnovations(plots, sensor, bins, axis));
  }
})();
