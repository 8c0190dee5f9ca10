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

/**
 * @typedef {{files: string[], fileCount: number, start: string}} Origin as report_add_origin wrote it
 * @typedef {Origin & {warnings: string[]}} ReportData what every page with an opening has
 */

/** @param {Origin} survey */
function describeOrigin(survey) {
  const named = survey.files.slice(0, MOST_NAMED_FILES);
  const more = survey.fileCount > named.length ? [formatCount(survey.fileCount - named.length, "more file")] : [];
  const hasTime = survey.start >= "1980"; // soundings may come without
  const start = hasTime ? `${survey.start.slice(0, 10)} at ${survey.start.slice(11, 16)} UTC` : "";
  return [joinPhrases([...named, ...more]), start].filter(Boolean).join(" · ");
}

/**
 * @param {Element} parent
 * @param {string[]} warnings
 */
function addWarnings(parent, warnings) {
  const box = setAttributes(addElement(parent, "details", "", "warnings"), { id: "warnings" });
  const [summary, list] = [addElement(box, "summary"), addElement(box, "ul")];
  box.hidden = warnings.length === 0;
  addElement(summary, "b", formatCount(warnings.length, "warning"));
  addElement(summary, "span", warnings[0]);
  for (const warning of warnings) addProse(addElement(list, "li"), warning);
}

/**
 * Fills the page's <header id="opening">.
 * @param {ReportData} data
 * @param {string} verdict
 * @param {[string, string][]} figures as for addFigures
 */
function addOpening(data, verdict, figures) {
  const opening = byId("opening");
  addElement(opening, "p", describeOrigin(data), "note").id = "origin";
  addElement(opening, "p", verdict, "verdict").id = "verdict";
  addWarnings(opening, data.warnings);
  addFigures(setAttributes(addElement(opening, "dl", "", "figures"), { id: "figures" }), figures);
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

/**
 * Whether anything ties the map of side-scan SLAM to the Earth.
 * @param {{control_matches?: number, fixes_used?: number, layback_m?: number}} figures
 */
function isAnchored({ control_matches, fixes_used, layback_m }) {
  return Boolean(control_matches || fixes_used) || isKnown(layback_m);
}

/** @param {{kind: string}} contact */
function describeKind(contact) {
  return contact.kind === "unknown" ? "unclassed" : contact.kind;
}
