// The search box: a combobox that searches as you type, even while a keyboard composes a word.

import { canceller } from "./requests.js";
import { element, isolated, scriptOf } from "./text.js";

// Suggestions are fetched on every key, but the search waits until typing pauses this long.
const DEBOUNCE_MS = 140;
// After a pause this long, the hits have been read, and more typing makes a new query.
const READING_MS = 2000;
// Safari fires compositionend before the keydown that caused it, and gives that key this code.
const COMPOSING_KEY = 229;

export class Box {
  #input = document.getElementById("q");
  #list = document.getElementById("suggestions");
  #cancelPrevious = canceller();
  #suggest;
  #search;
  #timer;
  #offered = [];
  #active = -1;
  // When the text was last searched, if it is still being typed.
  #typedAt;

  // `suggest(text, signal)` resolves to a list of suggestions. `search(text, isFinal, continues)`
  // shows hits. `isFinal` is false while the user is still typing, and `continues` is true if the
  // last search was only a step towards this one.
  constructor(suggest, search) {
    this.#suggest = suggest;
    this.#search = search;
    const input = this.#input;
    input.addEventListener("input", () => this.#onInput());
    // Typing over all of the text starts a new query. A keyboard that composes does that by itself.
    input.addEventListener("beforeinput", ({ isComposing }) => {
      const isAllSelected = input.selectionEnd - input.selectionStart === input.value.length;
      if (input.value && isAllSelected && !isComposing) this.#typedAt = undefined;
    });
    input.addEventListener("keydown", (event) => this.#onKeyDown(event));
    input.addEventListener("blur", () => {
      this.#typedAt = undefined;
      this.#close();
    });
    input.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#choose(this.#offered[this.#active] ?? input.value);
    });
    // Keep the focus in the input, or its blur would close the list before the click lands.
    this.#list.addEventListener("mousedown", (event) => event.preventDefault());
    document.getElementById("clear").addEventListener("click", () => {
      this.#choose("");
      input.focus();
    });
    document.addEventListener("keydown", (event) => {
      if (event.key !== "/" || event.target.matches("input:not([type=checkbox])")) return;
      event.preventDefault();
      input.focus();
      input.select();
    });
  }

  get text() {
    return this.#input.value;
  }

  set text(text) {
    this.#cancelPending();
    this.#typedAt = undefined;
    if (this.#input.value !== text) this.#input.value = text;
  }

  #cancelPending() {
    clearTimeout(this.#timer);
    this.#close();
  }

  #close() {
    this.#cancelPrevious();
    this.#offer([]);
  }

  #onInput() {
    const text = this.text;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#search(text, false, this.#isStillTyping);
      this.#typedAt = Date.now();
    }, DEBOUNCE_MS);
    this.#activate(-1);
    if (text.trim()) this.#fetchSuggestions();
    else this.#close();
  }

  get #isStillTyping() {
    return Date.now() - this.#typedAt < READING_MS;
  }

  async #fetchSuggestions() {
    const text = this.text;
    const signal = this.#cancelPrevious();
    // Ignore errors here. The search that follows reports them.
    const found = await this.#suggest(text, signal).catch(() => []);
    if (signal.aborted || document.activeElement !== this.#input) return;
    this.#offer(found.filter((suggestion) => suggestion !== text));
  }

  #choose(text) {
    const continues = this.#isStillTyping && Boolean(text);
    this.text = text;
    this.#search(text, true, continues);
    // On a phone, the keyboard would hide the hits.
    if (text && matchMedia("(pointer: coarse)").matches) this.#input.blur();
  }

  #onKeyDown(event) {
    if (event.isComposing || event.keyCode === COMPOSING_KEY) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    // The arrow keys cycle through the suggestions and the typed text, whose position is -1.
    const stops = this.#offered.length + 1;
    if (step && stops > 1) this.#activate(((this.#active + 1 + step + stops) % stops) - 1);
    else if (step && this.text.trim()) this.#fetchSuggestions();
    else if (event.key === "Escape") this.#close();
    // With no list open, Escape keeps its default action, which clears the box.
    if (step || (event.key === "Escape" && stops > 1)) event.preventDefault();
  }

  #offer(suggestions) {
    const wasActive = this.#offered[this.#active];
    this.#offered = suggestions;
    const option = (text, position) =>
      element(
        "li",
        { id: `suggestion-${position}`, role: "option", onclick: () => this.#choose(text) },
        isolated(text),
        element("small", { "aria-hidden": true }, scriptOf(text.split(/\s/).at(-1))?.name),
      );
    this.#list.replaceChildren(...suggestions.map(option));
    this.#list.hidden = !suggestions.length;
    this.#input.setAttribute("aria-expanded", suggestions.length > 0);
    this.#activate(suggestions.indexOf(wasActive));
  }

  #activate(position) {
    this.#active = position;
    const options = [...this.#list.children];
    options.forEach((option, each) => option.setAttribute("aria-selected", each === position));
    if (position < 0) this.#input.removeAttribute("aria-activedescendant");
    else this.#input.setAttribute("aria-activedescendant", options[position].id);
  }
}
