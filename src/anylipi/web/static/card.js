// Renders one hit: its title, texts, figures, tags and match reasons.

import { figuresOf, linesOf, linkOf, originOf, valuesOf } from "./documents.js";
import { nameOf, tagOf } from "./labels.js";
import { reasons } from "./reasons.js";
import { element, isolated, marked, langAndDir } from "./text.js";
import { transliterate } from "./transliterate.js";

// A text of fewer characters is unclear alone, so it is labelled with its field's name.
const LABEL_BELOW_LENGTH = 50;
// On a phone, a hit of this many characters is folded, and keeps about this many before its match.
const FOLD_FROM_LENGTH = 200;
const LEAD_LENGTH = 20;
const WHY = "Why this result?";

export class Card {
  #texts = element("div", { class: "texts" });
  #problem = element("p", { class: "problem", "aria-live": "polite" });
  #lines;
  #figures;
  #hasTitle;
  #link;
  #language;
  #most;

  constructor(hit, position, config) {
    const values = new Map([...valuesOf(hit.source), ...Object.entries(hit.decoded ?? {})]);
    const { title, texts } = linesOf(hit, values, config);
    this.id = hit.id;
    this.#most = config.max_characters;
    this.#lines = title ? [title, ...texts] : texts;
    this.#hasTitle = Boolean(title);
    this.#link = linkOf(values);
    this.#language = (values.get("language") ?? values.get("lang"))?.[0];

    const why = reasons(hit, `reasons-${position}`);
    const toggle = ({ currentTarget }) => {
      why.hidden = !why.hidden;
      currentTarget.setAttribute("aria-expanded", !why.hidden);
    };
    const tags = config.facets.flatMap((field) =>
      (values.get(field) ?? []).map((value) =>
        element("bdi", { class: "tag", title: field }, tagOf(field, value, config)),
      ),
    );
    const id = isolated(originOf(hit));
    this.#texts.classList.toggle("passage", originOf(hit) !== hit.id);
    const linkedId = this.#link && !title ? this.#linked(id) : id;
    const button = { type: "button", class: "why", "aria-controls": why.id, onclick: toggle };
    this.footer = element(
      "footer",
      {},
      ...tags,
      element("span", { class: "id", title: `Document id: ${hit.id}` }, linkedId),
      this.#foldIfLong(),
      hit.matches.length && element("button", { ...button, "aria-expanded": false }, WHY),
    );
    this.#figures = figuresOf(values, config).map((figure) => ({
      ...figure,
      node: element("bdi", { class: figure.kind }),
    }));
    const figures = this.#figures.map(({ field, node }) =>
      element("span", {}, element("span", { class: "field" }, isolated(nameOf(field))), node),
    );
    const row = figures.length && element("p", { class: "figures" }, ...figures);
    this.node = element("li", { class: "hit" }, this.#texts, row, this.footer, this.#problem, why);
    this.#draw(this.#lines, this.#language);
  }

  // Shows an error under this hit. With no message, clears it.
  showError(message = "") {
    this.#problem.textContent = message;
  }

  // Transliterates the hit. `script` is "latin", a language code, or "" for the original text.
  async showIn(script, signal) {
    if (signal.aborted) return;
    this.node.setAttribute("aria-busy", Boolean(script));
    this.showError();
    if (!script) return this.#draw(this.#lines, this.#language);
    try {
      // A match is a whole word, so each part can be converted alone, which keeps the highlights.
      const texts = this.#lines.flatMap((line) => line.parts);
      const figures = this.#figures.map(({ text }) => text);
      const converted = await transliterate([...texts, ...figures], script, this.#most, signal);
      const numbers = converted.splice(texts.length);
      const isSame = converted.every((text, position) => text === texts[position]);
      const lines = this.#lines.map(({ field, parts }) => ({
        field,
        parts: converted.splice(0, parts.length),
      }));
      this.#draw(lines, isSame ? this.#language : script, numbers);
      if (!isSame) this.#texts.append(this.#original());
    } catch (error) {
      if (signal.aborted) return;
      this.#draw(this.#lines, this.#language);
      this.showError(`Could not change the script. ${error.message}`);
    }
    this.node.setAttribute("aria-busy", false);
  }

  // Folds a long hit, and returns the button that unfolds it.
  #foldIfLong() {
    const { length } = this.#lines.flatMap((line) => line.parts).join("");
    if (length < FOLD_FROM_LENGTH) return undefined;
    this.#texts.classList.add("folded");
    const onclick = ({ currentTarget }) => {
      currentTarget.textContent = this.#texts.classList.toggle("folded") ? "More" : "Less";
    };
    return element("button", { type: "button", class: "more", onclick }, "More");
  }

  #draw(lines, language, figures = []) {
    this.#figures.forEach(({ node, text }, n) => (node.textContent = figures[n] ?? text));
    const areSeveral = lines.length - this.#hasTitle > 1;
    const drawn = lines.map(({ field, parts }, position) => {
      const writing = langAndDir(parts.join(""), language);
      if (this.#hasTitle && position === 0) {
        const content = this.#link ? [this.#linked(...marked(parts))] : marked(parts);
        return element("h2", writing, ...content);
      }
      const needsLabel = areSeveral && parts.join("").length < LABEL_BELOW_LENGTH;
      const label = needsLabel && element("span", { class: "field" }, isolated(nameOf(field)));
      return element("p", { class: "text", ...writing }, label, ...withLead(parts));
    });
    this.#texts.replaceChildren(...drawn);
  }

  // Returns the matching line in its original script, since a transliteration is only a guess.
  #original() {
    const { parts } = this.#lines.find((line) => line.parts.length > 1) ?? this.#lines[0];
    const text = element("bdi", langAndDir(parts.join(""), this.#language), ...marked(parts));
    const label = element("span", { class: "field" }, "Original");
    return element("p", { class: "original" }, label, text);
  }

  #linked(...content) {
    return element("a", { href: this.#link }, ...content);
  }
}

// Wraps the text that comes long before the first match in a span, which a folded hit hides.
function withLead([first, ...rest]) {
  const cut = rest.length ? first.lastIndexOf(" ", first.length - LEAD_LENGTH) + 1 : 0;
  if (cut < LEAD_LENGTH) return marked([first, ...rest]);
  const lead = element("span", { class: "lead" }, element("span", {}, first.slice(0, cut)));
  return [lead, ...marked([first.slice(cut), ...rest])];
}
