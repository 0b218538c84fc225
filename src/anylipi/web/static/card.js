// One hit on the page.

import { linesOf, linkOf, valuesOf } from "./documents.js";
import { reasons } from "./reasons.js";
import { send } from "./requests.js";
import { element, isolated, marked, writingOf } from "./text.js";

// Characters from which a text is understood without its field's name.
const SPEAKS_FOR_ITSELF = 50;

export class Card {
  #texts = element("div", { class: "texts" });
  #problem = element("p", { class: "problem", "aria-live": "polite" });
  #lines;
  #hasTitle;
  #link;
  #language;

  constructor(hit, place, outline) {
    const values = valuesOf(hit.source);
    const { title, texts } = linesOf(hit, values, outline);
    this.id = hit.id;
    this.#lines = title ? [title, ...texts] : texts;
    this.#hasTitle = Boolean(title);
    this.#link = linkOf(values);
    this.#language = (values.get("language") ?? values.get("lang"))?.[0];

    const why = reasons(hit, `reasons-${place}`);
    const toggle = ({ currentTarget }) => {
      why.hidden = !why.hidden;
      currentTarget.setAttribute("aria-expanded", !why.hidden);
    };
    const tags = Object.keys(outline.menus).flatMap((field) =>
      (values.get(field) ?? []).map((value) =>
        element("bdi", { class: "tag", title: field }, labelOf(field, value, outline)),
      ),
    );
    const id = isolated(hit.id);
    const button = { type: "button", class: "why", "aria-controls": why.id, onclick: toggle };
    this.footer = element(
      "footer",
      {},
      ...tags,
      element("span", { class: "id" }, this.#link && !title ? this.#linked(id) : id),
      element("button", { ...button, "aria-expanded": false }, "Why this result?"),
    );
    this.node = element("li", { class: "hit" }, this.#texts, this.footer, this.#problem, why);
    this.#draw(this.#lines, this.#language);
  }

  // Says what went wrong with this hit, or with no message takes that back.
  report(message = "") {
    this.#problem.textContent = message;
  }

  // Shows the hit in `latin` or in a language's script, or with "" as it was written.
  async showIn(script, signal) {
    if (signal.aborted) return;
    this.node.setAttribute("aria-busy", Boolean(script));
    this.report();
    if (!script) return this.#draw(this.#lines, this.#language);
    try {
      // A match is a whole word, so the parts can be converted apart and the marks kept.
      const texts = this.#lines.flatMap((line) => line.parts);
      const converted = await send("POST", "page/transliterate", { texts, to: script }, signal);
      const isSame = converted.every((text, place) => text === texts[place]);
      const lines = this.#lines.map(({ field, parts }) => ({
        field,
        parts: converted.splice(0, parts.length),
      }));
      this.#draw(lines, isSame ? this.#language : script);
      if (!isSame) this.#texts.append(this.#original());
    } catch (error) {
      if (signal.aborted) return;
      this.#draw(this.#lines, this.#language);
      this.report(`Shown as it was written. ${error.message}`);
    }
    this.node.setAttribute("aria-busy", false);
  }

  #draw(lines, language) {
    const areSeveral = lines.length - this.#hasTitle > 1;
    const drawn = lines.map(({ field, parts }, place) => {
      const writing = writingOf(parts.join(""), language);
      if (this.#hasTitle && place === 0) {
        const content = this.#link ? [this.#linked(...marked(parts))] : marked(parts);
        return element("h2", writing, ...content);
      }
      const needsLabel = areSeveral && parts.join("").length < SPEAKS_FOR_ITSELF;
      const label = needsLabel && element("span", { class: "field" }, isolated(field));
      return element("p", { class: "text", ...writing }, label, ...marked(parts));
    });
    this.#texts.replaceChildren(...drawn);
  }

  // The line that matched, as it was written, since the model's spelling is only a guess.
  #original() {
    const { parts } = this.#lines.find((line) => line.parts.length > 1) ?? this.#lines[0];
    const text = element("bdi", writingOf(parts.join(""), this.#language), ...marked(parts));
    const label = element("span", { class: "field" }, "Original");
    return element("p", { class: "original" }, label, text);
  }

  #linked(...content) {
    return element("a", { href: this.#link }, ...content);
  }
}

// A field's value as a reader would say it: a language by its name, and not by its code.
export function labelOf(field, value, outline) {
  if (!/^lang(uage)?$/i.test(field) || !/^[a-z]{2,3}$/.test(value)) return value;
  return outline.languages[value] ?? new Intl.DisplayNames("en", { type: "language" }).of(value);
}
