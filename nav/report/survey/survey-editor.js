// The panel in which the chosen contact is judged, named and measured.
"use strict";

const UNSEEN_SPAN = 16; // metres of the mosaic that stand in for the picture of a contact that was just added

const MEASURE_HINTS = {
  length: "Drag along the object.",
  width: "Drag across the object.",
  height: "Drag along its shadow.",
};

/** @param {SurveyContact} contact */
function describeLook(contact) {
  const side = contact.side < 0 ? "port" : "starboard";
  const look = `${formatClock(contact.time)} UTC, ${formatLength(contact.range)} to ${side}`;
  if (contact.isNew) return `${look}. The next run gives it its position and its picture.`;
  const kept = contact.origin === "kept" ? " It is no longer detected." : "";
  return `${formatPosition(contact)}, ±${formatLength(contact.sigma)} (1σ). ${look}.${kept}`;
}

/**
 * The edge that casts a shadow lies on the line from the sonar to the shadow's end. That of a pit is its rim.
 * @param {SurveyContact} contact
 * @param {number} shadow its length
 */
function heightFromShadow({ altitude, range, kind }, shadow) {
  return kind === "sunken" ? (-altitude * shadow) / Math.max(range, shadow) : (altitude * shadow) / (range + shadow);
}

class ContactEditor {
  /** @param {(contact: SurveyContact, change: Partial<Edit>) => void} onEdit */
  constructor(onEdit) {
    this.form = /** @type {HTMLFormElement} */ (byId("editor"));
    this.canvas = /** @type {HTMLCanvasElement} */ (byId("editor-picture"));
    this.picture = new Image();
    this.picture.onload = () => this.draw();
    /** @type {SurveyContact | undefined} */
    this.contact = undefined;
    /** @type {Pair[]} the ends of the line that is being measured, on the canvas */
    this.ruler = [];
    this.scale = 1; // pixels for a metre

    /** @param {Partial<Edit>} change */
    this.edit = (change) => this.contact && onEdit(this.contact, change);
    this.listenToFields();
    this.listenToRuler();
  }

  /** @param {string} name */
  field(name) {
    return /** @type {HTMLInputElement} */ (this.form.elements.namedItem(name));
  }

  get measure() {
    return /** @type {typeof SIZE_NAMES[number]} */ (this.field("measure").value);
  }

  listenToFields() {
    /** @type {(status: Edit["status"]) => void} */
    const toggle = (status) => this.edit({ status: this.contact?.edit.status === status ? "open" : status });
    byId("accept").onclick = () => toggle("accepted");
    byId("reject").onclick = () => toggle("rejected");

    this.form.onsubmit = (event) => event.preventDefault();
    this.form.oninput = (event) => {
      const { name, type, value, valueAsNumber, validity } = /** @type {HTMLInputElement} */ (event.target);
      if (type === "radio") this.show(this.contact);
      else if (type !== "number") this.edit({ [name]: value });
      else this.edit({ [name]: value && validity.valid ? valueAsNumber : null });
    };
  }

  listenToRuler() {
    /** @type {(event: PointerEvent) => Pair} */
    const locate = (event) => [event.offsetX, event.offsetY];

    this.canvas.onpointerdown = (event) => {
      this.canvas.setPointerCapture(event.pointerId);
      this.ruler = [locate(event), locate(event)];
    };
    this.canvas.onpointermove = (event) => {
      if (!this.canvas.hasPointerCapture(event.pointerId) || !this.contact) return;
      this.ruler[1] = locate(event);
      const metres = distanceBetween(this.ruler[0], this.ruler[1]) / this.scale;

      const size = this.measure === "height" ? heightFromShadow(this.contact, metres) : metres;
      if (metres * this.scale > 3) this.edit({ [this.measure]: Number(size.toFixed(2)) });
    };
  }

  /** @param {SurveyContact | undefined} contact which is another, or has changed */
  show(contact) {
    if (contact !== this.contact) {
      this.ruler = [];
      if (contact?.chip) this.picture.src = contact.chip;
      if (document.activeElement instanceof HTMLElement && this.form.contains(document.activeElement))
        document.activeElement.blur();
    }
    this.contact = contact;
    this.form.hidden = !contact;
    if (!contact) return;

    byId("editor-title").textContent = contact.label;
    byId("editor-facts").textContent = describeLook(contact);
    byId("measure-hint").textContent = MEASURE_HINTS[this.measure];
    byId("accept").setAttribute("aria-pressed", String(contact.edit.status === "accepted"));
    byId("reject").setAttribute("aria-pressed", String(contact.edit.status === "rejected"));

    for (const [index, size] of SIZE_NAMES.entries())
      this.field(size).placeholder = contact.ownSizes[index]?.toFixed(2) ?? "";
    for (const key of /** @type {const} */ (["name", "class", "note", ...SIZE_NAMES]))
      if (this.field(key) !== document.activeElement) this.field(key).value = String(contact.edit[key] ?? "");
    this.draw();
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {SurveyContact} contact
   * @param {Pair} size of the canvas
   */
  drawPicture(pen, contact, [width, height]) {
    if (!contact.chip) {
      this.scale = width / UNSEEN_SPAN;
      const [x, y] = contact.place.map((metres) => metres * this.scale);
      slamPage.map.after.draw(pen, [width / 2 - x, height / 2 - y], this.scale, [0, width]);
    } else if (this.picture.complete) {
      const { naturalWidth: across, naturalHeight: along } = this.picture;
      const zoom = Math.min(width / across, height / along);
      this.scale = zoom / contact.chipPixel;
      const [wide, high] = [zoom * across, zoom * along];
      pen.drawImage(this.picture, (width - wide) / 2, (height - high) / 2, wide, high);
    }
  }

  draw() {
    if (!this.contact) return;
    const pen = preparePen(this.canvas);
    this.drawPicture(pen, this.contact, [this.canvas.clientWidth, this.canvas.clientHeight]);

    pen.strokeStyle = "#4fd8ff";
    pen.lineWidth = 2;
    pen.beginPath();
    for (const end of this.ruler) pen.lineTo(...end);
    pen.stroke();
  }
}
