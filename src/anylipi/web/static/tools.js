// The rows above the hits: order, strictness, the script to read in, and the filters in force.

import { filterLabel, orderLabel } from "./labels.js";
import { element, isolated, localeOf } from "./text.js";

export class Tools {
  #filters = document.getElementById("filters");
  #sort = document.getElementById("sort");
  #allWords = document.getElementById("all-words");
  #strict = document.getElementById("strict");
  #script = document.getElementById("script");
  #outline;
  #change;

  // `change` is given the part of the view that the reader changed.
  constructor(change) {
    this.#change = change;
    this.#allWords.addEventListener("change", () => change({ allWords: this.#allWords.checked }));
    this.#strict.addEventListener("change", () => change({ strict: this.#strict.checked }));
    this.#script.addEventListener("change", () => change({ script: this.#script.value }));
    // In any order but that of relevance, hits with only some of the words would mix with the rest.
    this.#sort.addEventListener("change", () => {
      const sort = this.#sort.value;
      change(sort ? { sort, allWords: true } : { sort });
    });
  }

  fill(outline) {
    this.#outline = outline;
    const option = (order) => new Option(orderLabel(order), `${order.field}:${order.direction}`);
    this.#sort.append(...outline.orders.map(option));
    // The languages that the reader's browser asks for come first.
    const own = navigator.languages.map((language) => localeOf(language)?.language);
    const isOwn = ([code]) => own.includes(localeOf(code).language);
    const languages = Object.entries(outline.languages);
    languages.sort((a, b) => isOwn(b) - isOwn(a) || a[1].localeCompare(b[1]));
    this.#script.append(...languages.map(([code, name]) => new Option(name, code)));
  }

  show(view) {
    this.#allWords.checked = view.allWords;
    this.#strict.checked = view.strict;
    for (const box of [this.#allWords, this.#strict]) box.parentElement.hidden = !view.q.trim();
    this.#script.value = view.script;
    if (this.#script.selectedIndex < 0) this.#script.value = "";
    // A shared address may hold an order or filters that the page does not offer.
    this.#sort.value = view.sort;
    if (this.#sort.selectedIndex < 0) this.#sort.add(new Option(view.sort, view.sort, false, true));
    this.#sort.parentElement.hidden = this.#sort.length < 2;
    const chip = (filter) => {
      const onclick = () => this.#change({ filters: view.filters.filter((x) => x !== filter) });
      const label = filterLabel(filter, this.#outline);
      const button = { class: "chip chosen", "aria-label": `Remove the filter ${label}`, onclick };
      return element("button", button, isolated(label), "×");
    };
    this.#filters.replaceChildren(...view.filters.map(chip));
  }

  // The script that is chosen, which is none if an address named one that is not offered.
  get script() {
    return this.#script.value;
  }
}
