// Joins the link, the views and the controls. Names that no module declares are those of report-basics.js.
import { describeCoverage } from "./coverage.js";
import { formatLength, makeColours } from "./drawing.js";
import { LiveMap } from "./map.js";
import { connect, request } from "./messages.js";
import { setText, showHealth, showLists, showReadings } from "./panels.js";
import { Survey } from "./survey.js";
import { Sweep } from "./sweep.js";
import { Waterfall } from "./waterfall.js";

/** @typedef {import("./messages.js").Spot} Spot */

const LONGEST_PING_GAP_MS = 3000;
const LEAST_REST_MS = 15;
const NO_ANSWER = "The server does not answer.";

/** @type {(id: string) => HTMLInputElement} */
const input = (id) => /** @type {HTMLInputElement} */ (byId(id));
/** @type {(id: string) => HTMLCanvasElement} */
const canvas = (id) => /** @type {HTMLCanvasElement} */ (byId(id));
const dialog = /** @type {HTMLDialogElement} */ (byId("mark-dialog"));

let survey = new Survey();
const waterfall = new Waterfall(canvas("waterfall"), survey, () => redraw("waterfall"), startMark);
const sweep = new Sweep(canvas("sweep"));
const map = new LiveMap(canvas("map"), survey, () => redraw("map"), startMark);

let colours = new Uint32Array(256);
let linkFault = "";
let isConnected = false;
let lastRowAt = 0;
let lastBeamAt = 0;
/** @type {?Spot} what the dialog is about */
let picked = null;
let wasPaused = false;
/** @type {Set<string>} the parts that wait to be drawn */
const stale = new Set();
/** After a frame the page rests for as long as it took, so that a slow machine has time to read its messages. */
let restUntil = 0;

// Drawing.

/** @param {...("waterfall" | "sweep" | "map" | "lists" | "words")} parts */
function redraw(...parts) {
  if (stale.size === 0) setTimeout(() => requestAnimationFrame(draw), restUntil - performance.now());
  for (const part of parts) stale.add(part);
}

function redrawAll() {
  redraw("waterfall", "sweep", "map", "lists");
}

function showCoverage() {
  byId("show-coverage").hidden = !survey.coverage && survey.area.length === 0;
  byId("coverage-key").hidden = !survey.coverage || !map.showsCoverage;
  byId("coverage-fault").hidden = !survey.coverageFault || !map.showsCoverage;
  setText("coverage-fault", survey.coverageFault);
  if (survey.coverage) for (const [id, words] of Object.entries(describeCoverage(survey.coverage))) setText(id, words);
}

function showStatus() {
  let [className, words] = isConnected ? ["good", "Live"] : ["waiting", "Connecting"];
  if (linkFault) [className, words] = ["fault", "No link"];
  if (survey.hasEnded) [className, words] = ["waiting", "Ended"];
  byId("status").className = className;
  setText("status", words);
  document.body.classList.toggle("offline", !isConnected);

  const gap = performance.now() - lastRowAt;
  let hint = survey.rows.length === 0 && !survey.hasEnded ? "Waiting for the sonar" : "";
  if (!hint && words === "Live" && gap > LONGEST_PING_GAP_MS) hint = `No pings for ${Math.round(gap / 1000)} s`;
  if (waterfall.pausedAt !== null && !picked) hint = "Paused";
  setText("waterfall-hint", hint);
  byId("waterfall-hint").hidden = !hint;
  const beamGap = performance.now() - lastBeamAt;
  setText("sweep-hint", `No beams for ${Math.round(beamGap / 1000)} s`);
  byId("sweep-hint").hidden = words !== "Live" || beamGap <= LONGEST_PING_GAP_MS;
  byId("map-hint").hidden = survey.plane !== null;

  const pressed = {
    pause: waterfall.pausedAt !== null,
    fit: map.mode === "fit",
    follow: map.mode === "follow",
    "show-coverage": map.showsCoverage,
    "show-list": !byId("list").hidden,
  };
  for (const [id, isPressed] of Object.entries(pressed)) byId(id).setAttribute("aria-pressed", String(isPressed));
}

function draw() {
  const [start, parts] = [performance.now(), new Set(stale)];
  stale.clear();

  // A scanning sonar takes the waterfall's place, unless there is a side-scan too.
  byId("sweep-view").hidden = !survey.beam;
  byId("waterfall-view").hidden = Boolean(survey.beam) && survey.rows.length === 0;

  if (parts.has("sweep")) sweep.draw(survey, colours);
  if (parts.has("waterfall")) waterfall.draw(colours, picked);
  if (parts.has("map")) map.draw(colours, picked);
  if (parts.has("lists")) showLists(survey);
  showReadings(survey);
  showHealth(survey, survey.hasEnded ? "" : linkFault);
  showCoverage();
  showStatus();
  restUntil = performance.now() + Math.max(performance.now() - start, LEAST_REST_MS);
}

// The link.

/** @param {import("./messages.js").Message} message */
function onMessage(message) {
  const { type } = message;

  if (type === "hello" || type === "reset") {
    survey = Object.assign(new Survey(), type === "reset" ? { marks: survey.marks } : {});
    waterfall.survey = survey;
    waterfall.pause(Boolean(picked));
    map.restart(survey);
    [isConnected, linkFault] = [true, ""];
  }
  survey.update(message);

  if (message.type === "tile") map.addTile(message);
  if (type === "row") lastRowAt = performance.now();
  if (type === "beam") lastBeamAt = performance.now();

  if (type === "row") redraw("waterfall");
  else if (type === "beam") redraw("sweep");
  else if (type === "tick" || type === "health") redraw("words");
  else if (type === "tile" || type === "track" || type === "vehicle") redraw("map");
  else redrawAll();
}

/** @param {string} reason */
function onLoss(reason) {
  isConnected = false;
  linkFault = reason || linkFault || "The link to the server is lost, so this picture is old. Trying again.";
  redraw("words");
}

// Marks.

/** @param {Spot} spot */
function startMark(spot) {
  picked = spot;
  wasPaused = waterfall.pausedAt !== null;
  if ("range" in spot) {
    waterfall.pause(true);
    setText("mark-place", `${formatLength(Math.abs(spot.range))} to ${spot.range < 0 ? "port" : "starboard"}`);
  } else {
    setText("mark-place", formatPosition(spot));
  }

  input("mark-name").value = input("mark-note").value = "";
  setText("mark-error", "");
  dialog.showModal();
  redrawAll();
}

/** @param {Event} event */
async function saveMark(event) {
  event.preventDefault();
  input("mark-save").disabled = true;
  const mark = { ...picked, name: input("mark-name").value.trim(), note: input("mark-note").value.trim() };
  const refusal = await request("POST", "api/marks", mark);
  input("mark-save").disabled = false;

  if (refusal === "") dialog.close();
  else setText("mark-error", `Not saved. ${refusal ?? NO_ANSWER}`);
}

function endMark() {
  picked = null;
  waterfall.pause(wasPaused);
  redrawAll();
}

/** @param {Event} event */
async function onListClick(event) {
  const { place, remove } = /** @type {Element} */ (event.target).closest("button")?.dataset ?? {};
  const mark = survey.marks.get(Number(remove));

  if (place) map.lookAt(JSON.parse(place));
  if (mark && confirm(`Remove “${mark.name}” for everyone?`)) {
    const refusal = await request("DELETE", `api/marks/${mark.id}`);
    if (refusal !== "") alert(`Not removed. ${refusal ?? NO_ANSWER}`);
  }
}

// Controls. The look is each viewer's own, and the browser remembers it if it may.

const LOOK = ["palette", "gain", "contrast"];

function applyLook() {
  colours = makeColours(input("palette").value, input("gain").valueAsNumber, input("contrast").valueAsNumber);
  redrawAll();
}

/** @param {(storage: Storage) => void} use */
function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    // Storage is switched off.
  }
}

for (const id of LOOK) {
  withStorage((storage) => (input(id).value = storage.getItem(id) ?? input(id).value));
  input(id).oninput = () => {
    withStorage((storage) => storage.setItem(id, input(id).value));
    applyLook();
  };
}

const ACTIONS = {
  pause: () => waterfall.pause(waterfall.pausedAt === null),
  fit: () => (map.mode = "fit"),
  follow: () => (map.mode = "follow"),
  "show-coverage": () => (map.showsCoverage = !map.showsCoverage),
  "zoom-in": () => map.zoom(2),
  "zoom-out": () => map.zoom(1 / 2),
  "show-list": () => (byId("list").hidden = !byId("list").hidden),
  "mark-cancel": () => dialog.close(),
};
for (const [id, action] of Object.entries(ACTIONS)) {
  byId(id).addEventListener("click", action);
  byId(id).addEventListener("click", redrawAll);
}

byId("mark-form").onsubmit = saveMark;
byId("list").onclick = onListClick;
dialog.onclose = endMark;
for (const id of ["waterfall", "sweep", "map"]) new ResizeObserver(redrawAll).observe(canvas(id));

applyLook();
connect(onMessage, onLoss);
