// The search box: a combobox that follows typing, and keeps out of an input method's way.

import { turns } from "./requests.js";
import { element, isolated, scriptOf } from "./text.js";

// In milliseconds. Suggestions are asked for at once; the hits wait for a pause in typing.
const PAUSE = 140;
// Safari ends a composition before the key that ended it is reported, and marks that key so.
const COMPOSING_KEY = 229;

export class Box {
  #input = document.getElementById("q");
  #list = document.getElementById("suggestions");
  #nextTurn = turns();
  #suggest;
  #search;
  #timer;
  #offered = [];
  #active = -1;
  #isComposing = false;

  // `suggest(text, signal)` gives suggestions. `search(text, isFinal)` shows hits.
  constructor(suggest, search) {
    this.#suggest = suggest;
    this.#search = search;
    const input = this.#input;
    input.addEventListener("input", () => this.#isComposing || this.#typed());
    input.addEventListener("compositionstart", () => {
      this.#isComposing = true;
      this.#rest();
    });
    input.addEventListener("compositionend", () => {
      this.#isComposing = false;
      this.#typed();
    });
    input.addEventListener("keydown", (event) => this.#pressed(event));
    input.addEventListener("blur", () => this.#close());
    input.form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!this.#isComposing) this.#choose(this.#offered[this.#active] ?? input.value);
    });
    // Pressing a suggestion must not take the focus, which would close the list under the finger.
    this.#list.addEventListener("mousedown", (event) => event.preventDefault());
    document.getElementById("clear").addEventListener("click", () => {
      this.#choose("");
      input.focus();
    });
    document.addEventListener("keydown", (event) => {
      if (event.key !== "/" || event.target.matches("input, select")) return;
      event.preventDefault();
      input.focus();
      input.select();
    });
  }

  get text() {
    return this.#input.value;
  }

  set text(text) {
    this.#rest();
    if (this.#input.value === text) return;
    // A new value ends a composition, and not every browser says so.
    this.#input.value = text;
    this.#isComposing = false;
  }

  #rest() {
    clearTimeout(this.#timer);
    this.#close();
  }

  #close() {
    this.#nextTurn();
    this.#offer([]);
  }

  #typed() {
    const text = this.text;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#search(text, false), PAUSE);
    this.#activate(-1);
    if (text.trim()) this.#ask();
    else this.#close();
  }

  async #ask() {
    const text = this.text;
    const signal = this.#nextTurn();
    // The search reports whatever is wrong; a missing list needs no message of its own.
    const found = await this.#suggest(text, signal).catch(() => []);
    if (signal.aborted || document.activeElement !== this.#input) return;
    this.#offer(found.filter((suggestion) => suggestion !== text));
  }

  #choose(text) {
    this.text = text;
    this.#search(text, true);
    // On a phone, the keyboard would hide the hits.
    if (text && matchMedia("(pointer: coarse)").matches) this.#input.blur();
  }

  #pressed(event) {
    if (this.#isComposing || event.keyCode === COMPOSING_KEY) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    // The typed text is one more stop on the way round, at -1.
    const stops = this.#offered.length + 1;
    if (step && stops > 1) this.#activate(((this.#active + 1 + step + stops) % stops) - 1);
    else if (step && this.text.trim()) this.#ask();
    else if (event.key === "Escape") this.#close();
    // The browser's own Escape, which empties the box, is left for when there is no list.
    if (step || (event.key === "Escape" && stops > 1)) event.preventDefault();
  }

  #offer(suggestions) {
    const wasActive = this.#offered[this.#active];
    this.#offered = suggestions;
    const option = (text, place) =>
      element(
        "li",
        { id: `suggestion-${place}`, role: "option", onclick: () => this.#choose(text) },
        isolated(text),
        element("small", { "aria-hidden": true }, scriptOf(text.split(/\s/).at(-1))?.name),
      );
    this.#list.replaceChildren(...suggestions.map(option));
    this.#list.hidden = !suggestions.length;
    this.#input.setAttribute("aria-expanded", suggestions.length > 0);
    this.#activate(suggestions.indexOf(wasActive));
  }

  #activate(place) {
    this.#active = place;
    const options = [...this.#list.children];
    options.forEach((option, each) => option.setAttribute("aria-selected", each === place));
    if (place < 0) this.#input.removeAttribute("aria-activedescendant");
    else this.#input.setAttribute("aria-activedescendant", options[place].id);
  }
}
