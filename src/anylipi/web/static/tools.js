// The row above the hits: filters, strictness and the script to read in.

import { labelOf } from "./card.js";
import { element, isolated, localeOf } from "./text.js";

export class Tools {
  #row = document.getElementById("tools");
  #filters = document.getElementById("filters");
  #allWords = document.getElementById("all-words");
  #strict = document.getElementById("strict");
  #script = document.getElementById("script");
  #menus = [];
  #others = [];
  #change;

  // `change` is given the part of the view that the reader changed.
  constructor(change) {
    this.#change = change;
    this.#allWords.addEventListener("change", () => change({ allWords: this.#allWords.checked }));
    this.#strict.addEventListener("change", () => change({ strict: this.#strict.checked }));
    this.#script.addEventListener("change", () => change({ script: this.#script.value }));
  }

  fill(outline) {
    for (const [field, values] of Object.entries(outline.menus)) {
      const options = values.map((v) => new Option(labelOf(field, v, outline), `${field}:${v}`));
      options.sort((a, b) => a.text.localeCompare(b.text, undefined, { numeric: true }));
      const onchange = () => this.#refilter(this.#others);
      const menu = element("select", { onchange }, new Option("any", ""), ...options);
      const name = field[0].toUpperCase() + field.slice(1).replace(/[_.]/g, " ");
      this.#filters.append(element("label", { class: "chip" }, isolated(name), menu));
      this.#menus.push(menu);
    }
    // The languages that the reader's browser asks for come first.
    const own = navigator.languages.map((language) => localeOf(language)?.language);
    const isOwn = ([code]) => own.includes(localeOf(code).language);
    const languages = Object.entries(outline.languages);
    languages.sort((a, b) => isOwn(b) - isOwn(a) || a[1].localeCompare(b[1]));
    this.#script.append(...languages.map(([code, name]) => new Option(name, code)));
  }

  show(view) {
    this.#row.hidden = !view.q.trim();
    this.#allWords.checked = view.allWords;
    this.#strict.checked = view.strict;
    this.#script.value = view.script;
    if (this.#script.selectedIndex < 0) this.#script.value = "";
    for (const menu of this.#menus) {
      const offered = [...menu.options].map((option) => option.value);
      menu.value = view.filters.find((filter) => offered.includes(filter)) ?? "";
    }
    // A shared address may hold filters that no menu has, and the reader must see them too.
    this.#others = view.filters.filter((filter) => !this.#chosen().includes(filter));
    for (const chip of this.#filters.querySelectorAll("button")) chip.remove();
    for (const filter of this.#others) {
      const onclick = () => this.#refilter(this.#others.filter((other) => other !== filter));
      const chip = { class: "chip chosen", "aria-label": `Remove the filter ${filter}`, onclick };
      this.#filters.append(element("button", chip, isolated(filter), "×"));
    }
  }

  // The script that is chosen, which is none if an address named one that is not offered.
  get script() {
    return this.#script.value;
  }

  #chosen() {
    return this.#menus.map((menu) => menu.value).filter(Boolean);
  }

  #refilter(others) {
    this.#change({ filters: [...this.#chosen(), ...others] });
  }
}
