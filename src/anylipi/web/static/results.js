// Renders the main area: the welcome screen, a page of hits, "No results" or an error.

import { element, isolated, number } from "./text.js";
import { PAGE_SIZE } from "./url.js";

// How many page links to show on each side of the current page.
const NEARBY = 2;
const PARTS = ["status", "correction", "rating", "failure", "empty", "hits", "pages"];

const part = (id) => document.getElementById(id);
const notice = (heading, text, action) =>
  element("div", { class: "notice" }, element("h2", {}, ...heading), element("p", {}, text), action);

export class Results {
  #link;

  // `link(change, attributes, ...content)` returns a link to the view with `change` applied.
  constructor(link) {
    this.#link = link;
  }

  wait() {
    part("hits").setAttribute("aria-busy", true);
  }

  showWelcome({ examples, facets }) {
    const example = (q) => element("li", {}, this.#link({ q }, { class: "chip" }, isolated(q)));
    part("examples").replaceChildren(...examples.map(example));
    const browse = this.#link({ browse: true }, { class: "button" }, "Browse everything");
    part("browse").replaceChildren(...(facets.length ? [browse] : []));
    this.#show({});
    part("welcome").hidden = false;
  }

  // `found.query` is the query that was run: the typed one, or its correction if it had no hits.
  // `rating` has the controls that rate the whole search.
  showHits(view, found, cards, lastPage, rating) {
    const first = (view.page - 1) * PAGE_SIZE + 1;
    const range = `${number(first)}–${number(first + cards.length - 1)} of `;
    const kind = found.approximate ? "approximate result" : "result";
    const total = `${number(found.total)} ${kind}${found.total === 1 ? "" : "s"}`;
    part("hits").start = first;
    this.#show({
      status: [found.total > cards.length ? range + total : total],
      correction: this.#correction(view, found),
      rating,
      hits: cards.map((card) => card.node),
      pages: lastPage > 1 ? this.#pages(view.page, lastPage) : [],
    });
  }

  showEmpty(view, found, rating) {
    const limits = [
      view.filters.length > 0 && "the filters",
      view.allWords && "“All words”",
      view.strict && "“Sure matches only”",
    ].filter(Boolean);
    const isNarrowed = limits.length > 0;
    const advice = isNarrowed
      ? `Try without ${new Intl.ListFormat("en").format(limits)}.`
      : "Try fewer words, another spelling, or the word in its own script.";
    const wide = { filters: [], allWords: false, strict: false };
    const widen = this.#link(wide, { class: "button" }, "Widen the search");
    const text = view.q.trim();
    const heading = text ? ["No results for “", isolated(text), "”"] : ["No results"];
    this.#show({
      status: [element("span", { class: "unseen" }, "No results")],
      correction: this.#correction(view, found),
      rating,
      empty: [notice(heading, advice, isNarrowed && widen)],
    });
  }

  // `retry` is the callback for an outage. It is false for an invalid search.
  showFailure(message, retry) {
    const heading = retry ? "Search is unavailable" : "This search cannot be run";
    const button = retry && element("button", { class: "button", onclick: retry }, "Try again");
    this.#show({ failure: [notice([heading], message, button)] });
  }

  // Scrolls to the top of the results, and moves the focus there for screen readers.
  toTop() {
    part("status").focus({ preventScroll: true });
    scrollTo(0, 0);
  }

  #show(content) {
    for (const id of PARTS) part(id).replaceChildren(...(content[id] ?? []));
    part("welcome").hidden = true;
    part("pages").hidden = !content.pages?.length;
    part("hits").setAttribute("aria-busy", false);
  }

  #correction(view, { query, approximate, did_you_mean: better }) {
    const to = (q) => this.#link({ q }, {}, isolated(q));
    if (query !== view.q) {
      const typed = isolated(view.q.trim());
      return ["No results for “", typed, "”. Showing results for ", to(query), "."];
    }
    const guessed = approximate ? ["Nothing matches “", isolated(query.trim()), "” for sure. "] : [];
    return better ? [...guessed, "Did you mean ", to(better), "?"] : guessed;
  }

  #pages(current, last) {
    const from = Math.max(1, Math.min(current - NEARBY, last - 2 * NEARBY));
    const links = [];
    for (let page = from; page <= Math.min(last, from + 2 * NEARBY); page += 1) {
      const label = { "aria-label": `Page ${page}` };
      if (page === current) label["aria-current"] = "page";
      links.push(this.#link({ page }, label, String(page)));
    }
    if (current > 1) links.unshift(this.#link({ page: current - 1 }, { rel: "prev" }, "Previous"));
    if (current < last) links.push(this.#link({ page: current + 1 }, { rel: "next" }, "Next"));
    return links;
  }
}
