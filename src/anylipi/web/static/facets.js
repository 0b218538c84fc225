// Renders the filter panel: each facet's values with their counts, and range inputs for numbers.

import { labelOf, nameOf } from "./labels.js";
import { element, isolated, number } from "./text.js";

// How many values a facet lists until the user clicks "Show all".
const SHOWN_AT_FIRST = 6;
const CLOSE = "Close filters";

export class Facets {
  #panel = document.getElementById("facets");
  #lists = element("div");
  #opener = document.getElementById("refine");
  #closer = element("button", { type: "button", id: "done", class: "button" }, CLOSE);
  #problem = element("p", { class: "problem" });
  #bounds = [];
  #opened = new Set();
  #filters = [];
  #config;
  #change;

  // `change` is called with the part of the view that the user changed.
  constructor(change) {
    this.#change = change;
    for (const button of [this.#opener, this.#closer]) {
      button.addEventListener("click", () => {
        this.#opener.setAttribute("aria-expanded", document.body.classList.toggle("refining"));
        this.#opener.focus();
      });
    }
  }

  fill(config) {
    this.#config = config;
    const numbers = config.orders.filter(({ kind }) => kind === "number");
    const fields = new Set(numbers.map(({ field }) => field));
    const ranges = [...fields].map((field) => this.#range(field));
    const footer = element("footer", {}, this.#problem, this.#closer);
    this.#panel.replaceChildren(this.#lists, ...ranges, footer);
  }

  get isEmpty() {
    return !this.#config?.facets.length && !this.#bounds.length;
  }

  // The counts stay as they are until `showCounts`.
  showFilters(filters) {
    this.#filters = filters;
    for (const { input, start } of this.#bounds) {
      input.value = filters.find((filter) => filter.startsWith(start))?.slice(start.length) ?? "";
    }
  }

  // `found` is a /search response.
  showCounts(found) {
    this.#problem.textContent = "";
    this.#closer.textContent = `Show ${number(found.total)} result${found.total === 1 ? "" : "s"}`;
    // The lists are rebuilt, so restore the focus for keyboard users.
    const focused = this.#lists.contains(document.activeElement) && document.activeElement.name;
    const lists = this.#config.facets.map((field) => this.#list(field, found));
    this.#lists.replaceChildren(...lists.filter(Boolean));
    const controls = [...this.#lists.querySelectorAll("[name]")];
    controls.find((control) => control.name === focused)?.focus({ preventScroll: true });
  }

  // On a phone the open panel hides the error in the results, so it is repeated here.
  showFailure(message) {
    this.#problem.textContent = message;
    this.#closer.textContent = CLOSE;
  }

  #list(field, found) {
    const start = `${field}:`;
    const rows = new Map(found.facets[field].map(({ value, count }) => [start + value, count]));
    for (const filter of this.#filters.filter((each) => each.startsWith(start))) {
      if (!rows.has(filter)) rows.set(filter, 0);
    }
    const isOpen = this.#opened.has(field) || rows.size <= SHOWN_AT_FIRST + 1;
    const shown = [...rows].filter(
      ([filter], rank) => isOpen || rank < SHOWN_AT_FIRST || this.#filters.includes(filter),
    );
    const row = ([filter, count]) => {
      const onchange = ({ target }) => this.#replace((x) => x === filter, target.checked && filter);
      const box = element("input", { type: "checkbox", name: filter, onchange });
      box.checked = this.#filters.includes(filter);
      const label = isolated(labelOf(field, filter.slice(start.length), this.#config));
      const documents = element("small", {}, number(count));
      return element("li", {}, element("label", {}, box, label, documents));
    };
    const onclick = () => {
      if (!this.#opened.delete(field)) this.#opened.add(field);
      this.showCounts(found);
    };
    const words = isOpen ? "Show fewer" : `Show all ${number(rows.size)}`;
    const more = element("button", { type: "button", name: field, onclick }, words);
    const list = element("ul", {}, ...shown.map(row));
    return rows.size > 0 && group(field, list, rows.size > SHOWN_AT_FIRST + 1 && more);
  }

  #range(field) {
    const side = (operator, label) => {
      const start = field + operator;
      const onchange = ({ target }) => {
        const value = target.value.trim();
        this.#replace((filter) => filter.startsWith(start), value && start + value);
      };
      const names = { placeholder: label, "aria-label": `${nameOf(field)} ${label}` };
      const input = element("input", { inputmode: "decimal", maxlength: 40, ...names, onchange });
      this.#bounds.push({ input, start });
      return input;
    };
    const sides = [side(">=", "from"), side("<=", "up to")];
    return group(field, element("div", { class: "range" }, ...sides));
  }

  #replace(isOld, filter) {
    const others = this.#filters.filter((each) => !isOld(each));
    this.#change({ filters: filter ? [...others, filter] : others });
  }
}

function group(field, ...content) {
  return element("fieldset", {}, element("legend", {}, isolated(nameOf(field))), ...content);
}
