// The server's messages, which docs/web.md describes, and the link that they come by.

/**
 * @typedef {{latitude: number, longitude: number}} Place
 * @typedef {{type: "row", number: number, time: number, range: number, slant: boolean, data: Uint8Array}} Row
 * @typedef {{type: "beam", time: number, bearing_deg: number, width_deg: number, range: number,
 *   data: Uint8Array}} Beam
 * @typedef {Place & {type: "tile", stretch: number, halvings: number, time: number, right: number[],
 *   down: number[], width: number, height: number, data: Uint8Array}} Tile
 * @typedef {Place & {type: "vehicle", time: number, heading_deg: ?number, depth: ?number, altitude: ?number,
 *   speed: ?number}} Vehicle
 * @typedef {Place & {type: "contact", id: number, class: string, height: ?number, length: ?number, width: ?number,
 *   sightings: number}} Contact
 * @typedef {{type: "mark", id: number, name: string, note: string, latitude: ?number, longitude: ?number,
 *   time: ?number, range: ?number}} Mark
 * @typedef {{type: "health", sensor: string, location: string, protocol: string, state: string, detail: string,
 *   rate: ?number, garbage_bytes: number, reconnections: number}} Health
 * @typedef {number[][][]} Polygon As in GeoJSON.
 * @typedef {{seen_once: number, seen_twice: number, own_outline: boolean, twice: Polygon[],
 *   gaps: {polygon: Polygon}[], lines: {name: string, from: number[], to: number[]}[]}} Coverage
 * @typedef {Row | Beam | Tile | Vehicle | Contact | Mark | Health |
 *   {type: "track", piece: number, points: number[][]} |
 *   {type: "contact-retracted" | "mark-removed", id: number} | {type: "forget", stretch: number} |
 *   {type: "area", polygons: Polygon[]} | {type: "coverage", coverage: ?Coverage, fault: string} |
 *   {type: "hello" | "reset" | "end" | "tick"}} Message
 * @typedef {{time: number, range: number} | (Place & {time?: number})} Spot What a click points at.
 */

const RETRY_MS = 1000;
const LONGEST_SILENCE_MS = 5000; // the server ticks each second
const REQUEST_TIMEOUT_MS = 10000;

function token() {
  return new URLSearchParams(location.hash.slice(1)).get("token") ?? "";
}

/** @param {string} path */
function withToken(path) {
  const url = new URL(path, location.href);
  if (token()) url.searchParams.set("token", token());
  return url.href;
}

/**
 * @param {string | ArrayBuffer} data
 * @returns {Message}
 */
function decode(data) {
  if (typeof data === "string") return JSON.parse(data);

  const length = new DataView(data).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(new Uint8Array(data, 4, length)));
  return { ...header, data: new Uint8Array(data, 4 + length) };
}

/**
 * Resolves to the server's reason for refusing, or to "" if it did as asked, or to null if it did not answer.
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 */
export async function request(method, path, body) {
  const timeout = new AbortController();
  setTimeout(() => timeout.abort(), REQUEST_TIMEOUT_MS);

  try {
    const headers = { "Content-Type": "application/json" };
    const reply = await fetch(withToken(path), {
      method,
      headers,
      body: JSON.stringify(body),
      signal: timeout.signal,
    });
    return reply.ok ? "" : String((await reply.json()).error);
  } catch {
    return null;
  }
}

/**
 * Keeps a link open for as long as the page is.
 * @param {(message: Message) => void} onMessage
 * @param {(reason: string) => void} onLoss
 */
export function connect(onMessage, onLoss) {
  const socket = new WebSocket(withToken("api/stream").replace(/^http/, "ws"));
  let watchdog = setTimeout(giveUp, LONGEST_SILENCE_MS);

  async function giveUp() {
    clearTimeout(watchdog);
    socket.onmessage = socket.onclose = null;
    socket.close();

    // A WebSocket does not say why it was refused, but a request does.
    onLoss("");
    onLoss((await request("GET", "api/marks")) ?? "");
    setTimeout(() => connect(onMessage, onLoss), RETRY_MS);
  }

  socket.binaryType = "arraybuffer";
  socket.onclose = giveUp;
  socket.onmessage = (event) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, LONGEST_SILENCE_MS);
    onMessage(decode(event.data));
  };
}
