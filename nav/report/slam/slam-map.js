// The map: the mosaic before and after, either side of a divider, under the tracks, closures and contacts.
"use strict";

const LEAST_RING = 5; // on the screen, around a contact
const CROWD = 150; // marks in view, from which on they are drawn lighter
const PICKING_REACH = 14;

class SurveyMap extends MapView {
  /**
   * @param {MapPicture} before
   * @param {MapPicture} after
   * @param {(contact: Contact | undefined) => void} onPick
   */
  constructor(before, after, onPick) {
    const isCorrected = Boolean(survey.figures.corrected);
    super(byId("map-section"), {
      subject: "the mosaic",
      before: isCorrected ? before : undefined,
      after,
      frame: survey.after ?? { corner: [0, 0], size: survey.size },
      pixel: survey.pixel,
      north: survey.north,
      layers: [
        ...trackLayers(isCorrected),
        { name: "closures", label: "Loop closures", colour: "#8dffa8", isAbsent: !isCorrected },
        { name: "contacts", label: "Contacts", colour: "#fff", key: "ring" },
      ],
    });
    this.onPick = onPick;
    this.contacts = survey.contacts.filter(isOnMap);
    /** @type {Contact | undefined} */
    this.selected = undefined;
    /** @type {(() => void)[]} what another page draws under the contacts */
    this.underlays = [];
  }

  /**
   * The ellipse around a contact, on the canvas.
   * @param {Contact} contact
   * @param {number} least the smallest radius
   */
  outline(contact, least, scale = this.scale, size = this.size) {
    const width = isKnown(contact.orientation) ? contact.width : contact.length;
    const radii = [contact.length, width].map((metres) => Math.max(least, (0.6 * (metres ?? 0) + 0.5) * scale));
    const angle = ((contact.orientation ?? 0) + survey.north - 90) * DEGREE;
    return { middle: this.toCanvas(contact.place, scale, size), radii, angle };
  }

  /**
   * Of the contacts around a point of the canvas, the one whose middle is nearest.
   * @param {Pair} point
   */
  findContact(point) {
    const [scale, size] = [this.scale, this.size];
    const hits = this.contacts.flatMap((contact) => {
      const { middle, radii, angle } = this.outline(contact, PICKING_REACH, scale, size);
      const [along, across] = rotated([point[0] - middle[0], point[1] - middle[1]], -angle);
      return Math.hypot(along / radii[0], across / radii[1]) < 1
        ? [{ contact, away: Math.hypot(along, across) }]
        : [];
    });
    return hits.sort((a, b) => a.away - b.away)[0]?.contact;
  }

  /** @param {Pair} point */
  isPickable(point) {
    return this.findContact(point) !== undefined;
  }

  /** @param {Pair | undefined} point */
  pick(point) {
    this.onPick(point && this.findContact(point));
  }

  /** @param {Closure[]} closures each from the vehicle to the place, and on to the vehicle at the other time */
  traceClosures(closures) {
    /** @type {(closure: Closure) => Pair[]} */
    const line = ({ times, place }) => [trackPointAt(times[0]).corrected, place, trackPointAt(times[1]).corrected];
    this.trace(closures.filter(isOnMap).map(line));
  }

  /**
   * @param {Contact[]} contacts
   * @param {number} least the smallest radius
   */
  ring(contacts, least) {
    const [scale, size] = [this.scale, this.size];
    for (const contact of contacts) {
      const { middle, radii, angle } = this.outline(contact, least, scale, size);
      const start = rotated([radii[0], 0], angle);
      this.pen.moveTo(middle[0] + start[0], middle[1] + start[1]);
      this.pen.ellipse(...middle, radii[0], radii[1], angle, 0, 2 * Math.PI);
    }
    this.pen.stroke();
  }

  /** What lies where the corrected track puts it. */
  drawFindings() {
    const selected = this.contacts.filter((contact) => contact === this.selected);
    const itsClosures = survey.closures.filter((closure) => closure.contact === this.selected?.id);
    /** @type {(marks: unknown[]) => number} */
    const weight = (marks) => Math.max(0.35, Math.min(this.zoom * Math.sqrt(CROWD / marks.length), 1));

    if (this.begin("closures", 1, 0.5 * weight(survey.closures))) this.traceClosures(survey.closures);
    if (this.begin("closures", 1.5)) this.traceClosures(itsClosures);
    for (const layer of new Set(this.contacts.map(({ status }) => status ?? "contacts"))) {
      const contacts = this.contacts.filter(({ status }) => (status ?? "contacts") === layer);
      if (this.begin(layer, layer === "contacts" ? 1 : 2, 0.75)) this.ring(contacts, LEAST_RING * weight(contacts));
    }
    this.begin("contacts", 2.5);
    this.ring(selected, 2 * LEAST_RING);
  }

  drawOverlay() {
    this.drawTracks(stretches);
    this.clipToAfter();
    for (const draw of this.underlays) draw();
    this.drawFindings();
  }
}
