// How every report words its figures, its files and its warnings.
"use strict";

const MOST_NAMED_FILES = 6;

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

/**
 * @param {number | null} value
 * @param {number} decimals
 */
function formatCell(value, decimals, unit = "") {
  if (!isKnown(value)) return "–";
  return formatNumber(value, decimals, unit).replace("-", "−");
}

/** @param {{latitude: number, longitude: number}} place in degrees */
function formatPosition({ latitude, longitude }) {
  const north = `${Math.abs(latitude).toFixed(6)}° ${latitude < 0 ? "S" : "N"}`;
  return `${north}, ${Math.abs(longitude).toFixed(6)}° ${longitude < 0 ? "W" : "E"}`;
}

/** @param {number} time in milliseconds since 1970 */
function formatClock(time) {
  return new Date(time).toISOString().slice(11, 19);
}

/** @param {string[]} phrases */
function joinPhrases(phrases) {
  return phrases.length > 1
    ? `${phrases.slice(0, -1).join(", ")} and ${phrases[phrases.length - 1]}`
    : phrases.join();
}

/**
 * Sets a flag such as --heading as code, so that no line breaks inside it.
 * @param {Element} parent
 * @param {string} text
 */
function addProse(parent, text) {
  for (const [index, part] of text.split(/(--[a-z][a-z-]*)/).entries())
    if (index % 2) addElement(parent, "code", part);
    else parent.append(part);
}

/** @param {{files: string[], fileCount: number, start: string}} survey as report_add_origin wrote it */
function describeOrigin(survey) {
  const named = survey.files.slice(0, MOST_NAMED_FILES);
  const more = survey.fileCount > named.length ? [formatCount(survey.fileCount - named.length, "more file")] : [];
  const start = `${survey.start.slice(0, 10)} at ${survey.start.slice(11, 16)} UTC`;
  return [joinPhrases([...named, ...more]), start].filter(Boolean).join(" · ");
}

/** @param {string[]} warnings for the page's <details class="warnings" id="warnings" hidden> */
function addWarnings(warnings) {
  const [summary, list] = [addElement(byId("warnings"), "summary"), addElement(byId("warnings"), "ul")];
  byId("warnings").hidden = warnings.length === 0;
  addElement(summary, "b", formatCount(warnings.length, "warning"));
  addElement(summary, "span", warnings[0]);
  for (const warning of warnings) addProse(addElement(list, "li"), warning);
}

/** @param {number} area in square metres */
function formatArea(area) {
  if (area < 1e3) return formatNumber(area, 0, " m²");
  return area < 1e6 ? formatNumber(area / 1e4, 2, " ha") : formatNumber(area / 1e6, 2, " km²");
}

/**
 * @param {Element} list a dl of the class "findings"
 * @param {string[][]} findings names and sentences; those without a sentence are left out
 */
function addFindingList(list, findings) {
  for (const [name, text] of findings.filter(([, words]) => words)) {
    addElement(list, "dt", name);
    addProse(addElement(list, "dd"), text);
  }
}

/** @param {{crs?: string, width?: number, height?: number, resolution_m?: number}} figures of a run with a grid */
function describeGrid({ crs, width, height, resolution_m }) {
  const size = `${formatNumber(width ?? 0, 0)} by ${formatNumber(height ?? 0, 0)}`;
  return `A GeoTIFF in ${crs}: ${size} cells of ${resolution_m} m.`;
}
