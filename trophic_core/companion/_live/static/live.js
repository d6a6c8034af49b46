// Makes a served page live. Nothing is modelled here: the server reruns the page's notebook.
import { add, holdingStill, typeset } from "./dom.js";
import { Panel } from "./panel.js";
import { Pair, fill } from "./results.js";
import { Session } from "./session.js";

class Page {
  panels = [];
  pairs = new Map();
  notes = [];
  isLarge = false;
  #shown = new Set();
  #drawing = Promise.resolve();
  #era = 0;

  constructor(markers) {
    this.markers = markers;
    this.session = new Session(markers[0].dataset.notebook, this);
  }

  start(about) {
    if (!about.fields.length) return;
    const takesFiles = about.fields.some((field) => field.is_file);
    for (const links of this.markers) {
      const { result, kind } = links.dataset;
      if (about.fixed.includes(result)) {
        if (kind !== "table") add(links, "span", { className: "live-fixed", textContent: "Drawn for the book's values only." });
        continue;
      }
      let original = links.previousElementSibling;
      while (original.tagName === "SCRIPT") original = original.previousElementSibling;
      const isOpen = takesFiles ? !this.panels.length : kind === "figure" && !about.schematics.includes(result);
      const panel = Object.assign(new Panel(links, this.session, isOpen), { anchor: original.id });
      for (const type of ["focusin", "pointerdown"]) panel.element.addEventListener(type, () => (this.active = panel));
      this.pairs.set(result, new Pair(original, links));
      this.panels.push(panel);
    }
    if (!this.panels.length) return;
    this.active = this.panels.find((panel) => panel.element.open) ?? this.panels[0];
    this.active.element.open = true;
    this.extras = Object.assign(document.createElement("div"), { className: "live-extras" });
    this.panels.at(-1).element.after(this.extras);
    document.body.classList.add("live");
    this.acceptDrops();
  }

  acceptDrops() {
    const hasFiles = (event) => event.dataTransfer.types.includes("Files");
    const mark = (isOver) => document.body.classList.toggle("live-dropping", isOver);
    addEventListener("dragover", (event) => hasFiles(event) && (event.preventDefault(), mark(true)));
    addEventListener("dragleave", (event) => event.relatedTarget || mark(false));
    addEventListener("drop", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      mark(false);
      this.take([...event.dataTransfer.files], event.target.closest?.(".live-file")?.dataset.name);
      if (!event.target.closest?.(".live-panel")) this.active.element.scrollIntoView({ block: "center" });
    });
  }

  // A file is for the field that it fell on, or the one that its name mentions, or else the first.
  take(files, target) {
    const { session } = this;
    const [first, ...others] = session.about.fields.filter((field) => field.is_file).map((field) => field.name);
    const isAlone = files.length === 1;
    if (isAlone && !target && (!first || /\.toml$/i.test(files[0].name))) return session.loadParameters(files[0]);
    const mentioned = (file) => others.find((name) => new RegExp(`(?<![a-z])${name}(?![a-z])`, "i").test(file.name));
    const fieldFor = (file) => (isAlone && target) || mentioned(file) || first;
    const assigned = new Map(files.map((file) => [fieldFor(file), file]));
    if (first && assigned.size === files.length) session.upload(assigned);
    else session.refuse(target ?? first, "Drop these files one at a time, each on its own field.");
  }

  refresh() {
    if (!this.panels.length) return;
    const { refusal, status } = this.session;
    if (refusal && refusal !== this.revealed) this.active.reveal((this.revealed = refusal).field);
    document.body.dataset.live = status;
    this.#steadily(() => this.panels.forEach((panel) => panel.refresh()));
  }

  // The picture is decoded first, so that the old one gives way to it without a blank moment.
  show(result) {
    const picture = result.files.PNG && Object.assign(new Image(), { src: result.files.PNG });
    const decoded = picture?.decode().catch(() => {});
    const { profile } = this.session.run;
    this.#inTurn(decoded, () => {
      this.#enter(result.number);
      this.#shown.add(result.name);
      if (!this.pairs.has(result.name)) this.pairs.set(result.name, this.#extra());
      this.pairs.get(result.name).show({ ...result, picture, profile });
    });
  }

  finish({ number, notes }) {
    this.#inTurn(null, () => {
      this.#enter(number);
      for (const [name, pair] of this.pairs) if (!this.#shown.has(name)) pair.showAbsence();
      this.notes = notes;
      this.refresh();
    });
  }

  clear() {
    this.#era++;
    this.notes = [];
    this.#steadily(() => this.pairs.forEach((pair) => pair.clear()));
  }

  remark(text) {
    this.remarked = { text, run: this.session.address().search };
    this.refresh();
  }

  enlarge(isLarge) {
    this.isLarge = isLarge;
    this.#steadily(() => document.body.classList.toggle("live-large", isLarge));
    dispatchEvent(new Event("resize"));
    this.refresh();
  }

  // The run's warnings and notes, which concern every result on the page.
  writeNotes(element) {
    const remark = this.remarked?.run === this.session.address().search ? this.remarked.text : "";
    if (element.notes === this.notes && element.remark === remark) return;
    Object.assign(element, { notes: this.notes, remark }).replaceChildren();
    if (remark) add(element, "div", { className: "live-note", textContent: remark });
    for (const { kind, html } of this.notes) add(element, "div", { className: `live-note live-${kind}`, innerHTML: html });
    typeset(element);
  }

  // A place for a result that the book's own values do not give.
  #extra() {
    const box = add(this.extras, "div", { className: "live-result" });
    const clear = () => box.replaceChildren();
    return { clear, showAbsence: clear, show: (result) => (clear(), fill(box, result)) };
  }

  #enter(number) {
    if (number !== this.number) this.#shown.clear();
    this.number = number;
  }

  // In the order of their arrival, unless the page was reset meanwhile.
  #inTurn(ready, change) {
    const era = this.#era;
    this.#drawing = this.#drawing.then(() => ready).then(() => era === this.#era && this.#steadily(change)).catch(reportError);
  }

  #steadily(change) {
    const focused = document.activeElement;
    holdingStill(this.active?.element.contains(focused) ? focused : this.active?.element, change);
  }
}

const markers = [...document.querySelectorAll(".result-links[data-notebook]")];
if (markers.length) new Page(markers);
