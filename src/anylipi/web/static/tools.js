// Runs the toolbar above the hits: sort menu, match options, script menu and active filters.

import { filterLabel, orderLabel } from "./labels.js";
import { element, isolated, localeOf } from "./text.js";

export class Tools {
  #filters = document.getElementById("filters");
  #sort = document.getElementById("sort");
  #allWords = document.getElementById("all-words");
  #strict = document.getElementById("strict");
  #grouped = document.getElementById("grouped");
  #script = document.getElementById("script");
  #config;
  #change;

  // `change` is called with the part of the view that the user changed.
  constructor(change) {
    this.#change = change;
    this.#allWords.addEventListener("change", () => change({ allWords: this.#allWords.checked }));
    this.#strict.addEventListener("change", () => change({ strict: this.#strict.checked }));
    this.#grouped.addEventListener("change", () => change({ ungrouped: !this.#grouped.checked }));
    this.#script.addEventListener("change", () => change({ script: this.#script.value }));
    // Sorting by a field would mix partial matches in with full ones, so it also ticks "All words".
    this.#sort.addEventListener("change", () => {
      const sort = this.#sort.value;
      change(sort ? { sort, allWords: true } : { sort });
    });
  }

  fill(config) {
    this.#config = config;
    const option = (order) => new Option(orderLabel(order), `${order.field}:${order.direction}`);
    this.#sort.append(...config.orders.map(option));
    // The languages that the user's browser prefers come first.
    const own = navigator.languages.map((language) => localeOf(language)?.language);
    const isOwn = ([code]) => own.includes(localeOf(code).language);
    const languages = Object.entries(config.languages);
    languages.sort((a, b) => isOwn(b) - isOwn(a) || a[1].localeCompare(b[1]));
    this.#script.append(...languages.map(([code, name]) => new Option(name, code)));
  }

  show(view) {
    this.#allWords.checked = view.allWords;
    this.#strict.checked = view.strict;
    for (const box of [this.#allWords, this.#strict]) box.parentElement.hidden = !view.q.trim();
    const group = view.group || this.#config.group;
    this.#grouped.checked = !view.ungrouped;
    this.#grouped.parentElement.hidden = !group;
    document.getElementById("group").textContent = group ? `One per ${group}` : "";
    this.#script.value = view.script;
    if (this.#script.selectedIndex < 0) this.#script.value = "";
    // A shared URL may hold a sort order or filters that the page does not offer.
    this.#sort.value = view.sort;
    if (this.#sort.selectedIndex < 0) this.#sort.add(new Option(view.sort, view.sort, false, true));
    this.#sort.parentElement.hidden = this.#sort.length < 2;
    const chip = (filter) => {
      const onclick = () => this.#change({ filters: view.filters.filter((x) => x !== filter) });
      const label = filterLabel(filter, this.#config);
      const button = { class: "chip chosen", "aria-label": `Remove the filter ${label}`, onclick };
      return element("button", button, isolated(label), "×");
    };
    this.#filters.replaceChildren(...view.filters.map(chip));
  }

  // The choice in the script menu. It is "" if the URL named a script that the menu lacks.
  get script() {
    return this.#script.value;
  }
}
