// One hit on the page.

import { figuresOf, linesOf, linkOf, valuesOf } from "./documents.js";
import { nameOf, tagOf } from "./labels.js";
import { reasons } from "./reasons.js";
import { send } from "./requests.js";
import { element, isolated, marked, writingOf } from "./text.js";

// Characters from which a text is understood without its field's name.
const SPEAKS_FOR_ITSELF = 50;
// Characters from which a hit is folded on a phone, and those that it then keeps before a match.
const LONG = 200;
const LEAD = 20;
const WHY = "Why this result?";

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
    const tags = outline.facets.flatMap((field) =>
      (values.get(field) ?? []).map((value) =>
        element("bdi", { class: "tag", title: field }, tagOf(field, value, outline)),
      ),
    );
    const id = isolated(hit.id);
    const button = { type: "button", class: "why", "aria-controls": why.id, onclick: toggle };
    this.footer = element(
      "footer",
      {},
      ...tags,
      element("span", { class: "id" }, this.#link && !title ? this.#linked(id) : id),
      this.#folder(),
      hit.matches.length && element("button", { ...button, "aria-expanded": false }, WHY),
    );
    const figures = figuresOf(values, outline).map(({ field, kind, text }) => {
      const label = element("span", { class: "field" }, isolated(nameOf(field)));
      return element("span", {}, label, element("bdi", { class: kind }, text));
    });
    const row = figures.length && element("p", { class: "figures" }, ...figures);
    this.node = element("li", { class: "hit" }, this.#texts, row, this.footer, this.#problem, why);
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

  // Folds a long hit, and returns the button that unfolds it.
  #folder() {
    if (this.#lines.flatMap((line) => line.parts).join("").length < LONG) return undefined;
    this.#texts.classList.add("folded");
    const onclick = ({ currentTarget }) => {
      currentTarget.textContent = this.#texts.classList.toggle("folded") ? "More" : "Less";
    };
    return element("button", { type: "button", class: "more", onclick }, "More");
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
      const label = needsLabel && element("span", { class: "field" }, isolated(nameOf(field)));
      return element("p", { class: "text", ...writing }, label, ...withLead(parts));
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

// What stands long before the first match is set apart, so that a folded hit can leave it out.
function withLead([first, ...rest]) {
  const cut = rest.length ? first.lastIndexOf(" ", first.length - LEAD) + 1 : 0;
  if (cut < LEAD) return marked([first, ...rest]);
  const lead = element("span", { class: "lead" }, element("span", {}, first.slice(0, cut)));
  return [lead, ...marked([first.slice(cut), ...rest])];
}
