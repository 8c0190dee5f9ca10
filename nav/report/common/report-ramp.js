// The key to a picture's colours, in the page's <div class="ramps" id="ramps">.
"use strict";

/** @typedef {{range: Pair, colours: string[]}} Ramp */

/**
 * @param {string} label
 * @param {Ramp} ramp
 */
function addRamp(label, { range, colours }) {
  if (!range.every(isKnown)) return;
  const decimals = range[1] - range[0] < 5 ? 2 : range[1] - range[0] < 50 ? 1 : 0;
  const row = addElement(byId("ramps"), "div");
  addElement(row, "b", label);
  row.append(formatNumber(range[0], decimals));
  addElement(row, "i").style.background = `linear-gradient(to right, ${colours})`;
  row.append(formatNumber(range[1], decimals, " m"));
}
