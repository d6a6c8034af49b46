// The panel under one result. All of a page's panels show the same values.
import { add, button, setText, typeset } from "./dom.js";
import { Field } from "./fields.js";

const STATUS = {
  idle: "These are the book's values.",
  done: "Redrawn. The text of the page still describes the book's values.",
  refused: "Not redrawn: a value was refused.",
  failed: "Not redrawn: the run failed.",
  cancelled: "Cancelled.",
  offline: "The server does not answer. Start trophic serve, and open the address that it prints.",
};

export class Panel {
  fields = [];

  constructor(links, session, isOpen) {
    Object.assign(this, { session, target: links.dataset.result });
    this.element = Object.assign(document.createElement("details"), { className: "live-panel" });
    this.element.dataset.result = this.target;
    add(this.element, "summary", { textContent: "Change the values" });
    links.after(this.element);
    this.element.ontoggle = () => this.refresh();
    this.element.open = isOpen;
  }

  // A page may have ten panels of a hundred fields, so each part is made when it is first opened.
  build() {
    const { session } = this;
    const { fields, featured, varied } = session.about;
    this.body = add(this.element, "div", { className: "live-body mathjax_ignore" });
    this.addStatus();
    this.addFields(this.body, fields.slice(0, featured));
    this.notes = add(this.body, "div", { className: "live-notes" });

    const others = fields.slice(featured);
    if (others.length || varied.length) {
      this.more = add(this.body, "details", { className: "live-more", ontoggle: () => this.refresh() });
      add(this.more, "summary", { textContent: `Other parameters (${others.length + varied.length})` });
    }
    this.addActions();
  }

  addFields(parent, descriptions) {
    const grid = add(parent, "div", { className: "live-fields" });
    this.fields.push(...descriptions.map((about) => new Field(grid, about, this.session)));
    typeset(grid);
  }

  addOthers() {
    const { fields, featured, varied } = this.session.about;
    this.addFields(this.more, fields.slice(featured));
    if (varied.length) {
      const textContent = `This notebook varies these itself, so they cannot be set: ${varied.join(", ")}.`;
      add(this.more, "p", { className: "live-about", textContent });
    }
  }

  addStatus() {
    const row = add(this.body, "div", { className: "live-row live-state" });
    this.status = add(row, "span", { className: "live-status", role: "status" });
    this.bar = add(row, "progress", { max: 1, ariaLabel: "Progress of the run" });
    // One button for both, so that the keyboard's focus stays on it.
    this.stop = button(row, "", () => (this.session.status === "running" ? this.session.cancel() : this.session.request()));
    button(row, "Reset", () => {
      for (const field of this.fields) field.discardTyping();
      this.session.reset();
    });
    this.long = add(this.body, "p", { className: "live-about live-long" });
    this.error = add(this.body, "p", { className: "live-error", role: "alert" });
  }

  addActions() {
    const { session } = this;
    const row = add(this.body, "div", { className: "live-row live-actions" });
    this.profile = add(add(row, "label", { textContent: "Profile " }), "select");
    for (const profile of session.about.profiles) this.profile.add(new Option(profile, profile));
    this.profile.onchange = () => session.setProfile(this.profile.value);

    const size = add(row, "label", { className: "live-size" });
    this.large = add(size, "input", { type: "checkbox" });
    size.append(" Full-width figures");
    this.large.onchange = () => session.page.enlarge(this.large.checked);

    const chooser = add(row, "input", { type: "file", accept: ".toml", hidden: true });
    chooser.onchange = () => {
      if (chooser.files[0]) session.loadParameters(chooser.files[0]);
      chooser.value = "";
    };
    button(row, "Load a parameter file", () => chooser.click());

    this.again = add(this.body, "div", { className: "live-again" });
    const links = add(this.again, "p", { className: "live-links" });
    this.file = add(links, "a", { textContent: "Parameter file" });
    this.address = add(links, "a", { textContent: "Address of these values" });
    const copy = button(links, "Copy the command", async () => {
      await navigator.clipboard.writeText(this.command.textContent);
      copy.textContent = "Copied";
      setTimeout(() => (copy.textContent = "Copy the command"), 1500);
    });
    this.command = add(this.again, "code", { className: "live-command" });
  }

  // Show the field of a refused value, even if it is among the folded ones.
  reveal(name) {
    const { fields, featured } = this.session.about;
    this.element.open = true;
    if (!this.body) this.build();
    if (fields.findIndex((field) => field.name === name) >= featured) this.more.open = true;
  }

  statusText() {
    const { status, progress, profile, page } = this.session;
    if (status === "running") return `Running at the ${profile} profile${progress ? `: ${progress.text}` : "…"}`;
    const warnings = status === "done" && page.notes.filter((note) => note.kind === "warning").length;
    return warnings ? `Redrawn, with ${warnings > 1 ? `${warnings} warnings` : "a warning"} below.` : STATUS[status];
  }

  refresh() {
    if (!this.element.open) return;
    if (!this.body) this.build();
    if (this.more?.open && this.more.childElementCount === 1) this.addOthers();
    for (const field of this.fields) field.refresh();

    const { status, progress, refusal, run, profile, about, page } = this.session;
    this.element.dataset.status = status;
    // Every open panel shows the status, and only the one in use announces it.
    this.status.ariaLive = page.active === this ? "polite" : "off";
    setText(this.status, this.statusText());
    this.bar.hidden = status !== "running";
    if (progress) this.bar.value = progress.share;
    else this.bar.removeAttribute("value");
    this.stop.hidden = !["running", "cancelled", "failed"].includes(status);
    setText(this.stop, status === "running" ? "Cancel" : "Run again");

    const isCoarse = about.is_long && profile === "quick";
    setText(this.long, isCoarse ? "This notebook takes long, so it starts at the quick profile, which is coarse. Choose the standard profile below for the book's resolution." : "");
    const isBeside = this.fields.some((field) => field.about.name === refusal?.field);
    setText(this.error, refusal && !isBeside ? refusal.message : "");
    this.profile.value = profile;
    this.large.checked = page.isLarge;
    page.writeNotes(this.notes);

    this.again.hidden = !run || !["running", "done"].includes(status);
    if (run) {
      setText(this.command, run.commands[this.target] ?? run.command);
      Object.assign(this.file, { href: run.parameter_file, download: run.parameter_file.split("/").pop() });
      this.address.href = Object.assign(this.session.address(), { hash: this.anchor });
    }
  }
}
