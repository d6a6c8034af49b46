// A live result beside the book's own. The server has rendered its Markdown and escaped its text.
import { add, typeset } from "./dom.js";

export function fill(box, result) {
  const heading = add(box, "p", { className: "live-heading", textContent: "Your values" });
  if (result.profile === "quick") heading.append(", at the quick profile");
  if (result.kind === "explorer") heading.append(", with the sliders where they start");
  if (result.picture) {
    const link = add(box, "a", { href: result.picture.src, target: "_blank" });
    link.append(Object.assign(result.picture, { alt: result.alt }));
  }
  const text = add(box, "div", { className: "live-text mathjax_ignore", innerHTML: result.html });
  for (const table of text.querySelectorAll("table")) {
    const scroller = Object.assign(document.createElement("div"), { className: "live-table", tabIndex: 0 });
    Object.assign(scroller, { role: "region", ariaLabel: "Table for your values" });
    table.className = "table";
    table.replaceWith(scroller);
    scroller.append(table);
  }
  const links = add(box, "p", { className: "live-links" });
  for (const [label, href] of Object.entries(result.files)) {
    add(links, "a", { textContent: label, href, download: href.split("/").pop() });
  }
  typeset(box);
}

export class Pair {
  // `original` is the book's figure or table, and `links` the line of links under it.
  constructor(original, links) {
    this.element = Object.assign(document.createElement("div"), { className: "live-pair" });
    this.element.dataset.kind = links.dataset.kind;
    original.replaceWith(this.element);
    const book = add(this.element, "div", { className: "live-book" });
    add(book, "p", { className: "live-heading", textContent: "The book's values" });
    book.append(original, links);
    this.box = add(this.element, "div", { className: "live-result" });
  }

  show(result) {
    this.#replace(true, () => fill(this.box, result));
  }

  showAbsence() {
    const textContent = "The notebook does not make this for your values.";
    this.#replace(true, () => add(this.box, "p", { className: "live-absent", textContent }));
  }

  clear() {
    this.#replace(false, () => {});
  }

  #replace(isLive, write) {
    this.box.replaceChildren();
    write();
    if (this.element.classList.contains("live-on") !== isLive) {
      this.element.classList.toggle("live-on", isLive);
      dispatchEvent(new Event("resize")); // An explorer's plots fit themselves to the new width.
    }
  }
}
