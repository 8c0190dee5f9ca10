// A survey's report: that of SLAM, with the tools to correct it.
"use strict";

const TOOL_HINTS = {
  add: "Click the object, on the map or in the waterfall.",
  bottom: "Drag down along the first return, on either side. Click a redrawn stretch to take it back.",
};

class SurveyDesk {
  constructor() {
    /** @type {"add" | "bottom" | undefined} */
    this.tool = undefined;
    this.log = new EditLog(() => this.update());
    this.editor = new ContactEditor((contact, change) => this.edit(contact, change));
    this.waterfall = new WaterfallView(this.log, (spot, contact) =>
      this.tool === "add" ? this.add(spot) : slamPage.select(contact),
    );

    byId("workspace").before(byId("tools"));
    byId("viewer").after(byId("waterfall-view"));
    byId("list").before(byId("editor"));
    this.listenToButtons();
    this.listenToChoices();
  }

  listenToButtons() {
    for (const id of ["view-waterfall", "tool-add", "tool-bottom"]) byId(id).hidden = echoRows.length === 0;
    byId("view-map").onclick = () => this.showWaterfall(false);
    byId("view-waterfall").onclick = () => this.showWaterfall(true);
    byId("tool-add").onclick = () => this.setTool(this.tool === "add" ? undefined : "add");
    byId("tool-bottom").onclick = () => this.setTool(this.tool === "bottom" ? undefined : "bottom");
    byId("editor-close").onclick = () => slamPage.select(undefined);
    byId("undo").onclick = () => this.log.undo();
    byId("save").onclick = () => {
      this.log.save();
      this.setTool(undefined);
    };
  }

  listenToChoices() {
    const { map } = slamPage;
    const pick = map.pick.bind(map);
    map.pick = (point) => {
      if (!point || this.tool !== "add") return pick(point);
      const [x, y] = point.map((pixels, axis) => map.centre[axis] + (pixels - map.size[axis] / 2) / map.scale);
      return this.add(findBestLook([x, y]));
    };

    addEventListener("contactchosen", (event) => {
      const contact = /** @type {CustomEvent<SurveyContact | null>} */ (event).detail ?? undefined;
      this.editor.show(contact);
      if (contact) this.waterfall.visit(contact);
      requestAnimationFrame(() => this.waterfall.draw());
    });
  }

  get hasUnsaved() {
    return !this.log.isSaved && this.log.steps.length > 0;
  }

  /** @param {boolean} isShown */
  showWaterfall(isShown) {
    byId("waterfall-view").hidden = !isShown;
    byId("map-section").classList.toggle("covered", isShown);
    byId("view-map").setAttribute("aria-pressed", String(!isShown));
    byId("view-waterfall").setAttribute("aria-pressed", String(isShown));
    if (isShown && this.editor.contact) this.waterfall.visit(this.editor.contact);
    if (!isShown && this.tool === "bottom") this.setTool(undefined);
  }

  /** @param {SurveyDesk["tool"]} tool */
  setTool(tool) {
    this.tool = tool;
    this.waterfall.isDrawing = tool === "bottom";
    byId("map-section").dataset.tool = tool ?? "";
    for (const name of ["add", "bottom"]) byId(`tool-${name}`).setAttribute("aria-pressed", String(name === tool));
    if (tool === "bottom") this.showWaterfall(true);
    if (tool === "add") slamPage.map.setSplit(0);
    this.update();
  }

  /**
   * @param {SurveyContact} contact
   * @param {Partial<Edit>} change
   */
  edit(contact, change) {
    /** @type {(edit: Edit) => void} */
    const apply = (edit) => {
      contact.edit = edit;
      showEdit(contact);
      slamPage.table.refresh(contact);
    };
    const before = contact.edit;
    apply({ ...before, ...change });
    this.log.record({ contact, key: change.status ? undefined : Object.keys(change)[0], undo: () => apply(before) });
  }

  /** A1, A2 and so on, past those of every earlier run. */
  chooseLabel() {
    const earlier = [...delivery.edits.matchAll(/^\[contact (A\d{1,9})\]$/gm)].map(([, label]) => label);
    const labels = [...earlier, ...delivery.contacts.filter(({ isNew }) => isNew).map(({ label }) => label)];
    return `A${labels.reduce((most, label) => Math.max(most, Number(label.slice(1))), 0) + 1}`;
  }

  /** @param {Spot | undefined} spot */
  add(spot) {
    if (!spot || Math.abs(spot.range) < spot.row.bottom) {
      byId("hint").textContent = spot ? "That is in the water column. Click the seabed." : "No ping saw that place.";
      return;
    }

    const contact = makeContact(this.chooseLabel(), spot);
    this.setContacts([contact, ...slamPage.table.order]);
    this.log.record({ contact, undo: () => this.remove(contact) });
    this.setTool(undefined);
    slamPage.select(contact);
  }

  /** @param {SurveyContact} contact */
  remove(contact) {
    slamPage.select(undefined);
    this.setContacts(slamPage.table.order.filter((other) => other !== contact));
  }

  /** @param {Contact[]} contacts in the table's order */
  setContacts(contacts) {
    survey.contactCount += contacts.length - survey.contacts.length;
    survey.contacts = contacts;
    slamPage.map.contacts = contacts.filter(isOnMap);
    slamPage.table.show([...contacts]);
  }

  get hint() {
    if (this.tool) return TOOL_HINTS[this.tool];
    if (this.hasUnsaved) return "There are unsaved edits.";
    return this.log.steps.length > 0 ? "Saved as edits.txt. Run the survey again with --edits edits.txt." : "";
  }

  update() {
    window.onbeforeunload = this.hasUnsaved ? (event) => event.preventDefault() : null;
    byId("hint").replaceChildren();
    addProse(byId("hint"), this.hint);
    byId("undo").toggleAttribute("disabled", this.log.steps.length === 0);

    showHeadlines();
    this.editor.show(this.editor.contact);
    this.waterfall.draw();
    slamPage.map.redraw();
  }
}

/**
 * @param {string} label
 * @param {Spot} spot
 * @returns {SurveyContact}
 */
function makeContact(label, { row, time, range }) {
  const [side, ground] = [Math.sign(range), Math.sqrt(range ** 2 - row.bottom ** 2)];
  const [across, down] = rotated([side * ground, 0], row.angle);
  const sizes = { length: null, width: null, height: null };

  /** @type {SurveyContact} */
  const contact = {
    ...{ id: -1, label, kind: "unknown", origin: "added", isNew: true, isCut: 0, sightings: 1, confidence: null },
    ...{ place: [row.place[0] + across, row.place[1] + down], latitude: NaN, longitude: NaN, sigma: null },
    ...{ time, side, range: ground, altitude: row.bottom, looks: [[time, 100 * range]], chipPixel: NaN },
    ...{ ...sizes, orientation: null, ownSizes: [null, null, null] },
    edit: { status: "accepted", name: "", class: "", note: "", ...sizes },
  };
  showEdit(contact);
  return contact;
}

delivery.contacts.forEach(showEdit);
slamPage.table.show(slamPage.table.order);
addPackageSummary();
const surveyDesk = new SurveyDesk();
surveyDesk.update();
