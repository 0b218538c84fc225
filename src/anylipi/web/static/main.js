// The page's entry point. It reads the view from the URL, applies the user's changes, and searches.

import { Box } from "./box.js";
import { Card } from "./card.js";
import { Facets } from "./facets.js";
import { saveView, savedScroll } from "./history.js";
import { addRatings } from "./ratings.js";
import { get, canceller } from "./requests.js";
import { Results } from "./results.js";
import { find, reportClicks } from "./searches.js";
import { element } from "./text.js";
import { Tools } from "./tools.js";
import {
  PAGE_SIZE,
  filterParameters,
  isListing,
  rememberScript,
  urlOf,
  viewFromUrl,
} from "./url.js";

const SUGGESTIONS = 6;
// During an outage, the page checks /health this often.
const RETRY_AFTER_MS = 5000;

const cancelSearch = canceller();
const cancelTransliteration = canceller();
const results = new Results(link);
const tools = new Tools(onControlChange);
const facets = new Facets(onControlChange);
const box = new Box(suggest, onQuery);
let view;
let config;
let cards = [];

async function suggest(q, signal) {
  const parameters = [["q", q], ["size", SUGGESTIONS], ...filterParameters(view.filters)];
  return (await get("suggest", parameters, signal)).suggestions;
}

// One query is one history entry, however many searches it took to type.
function onQuery(q, isFinal, continues) {
  go({ q, prefix: !isFinal, browse: false }, continues || q === view.q);
  scrollTo(0, 0);
}

function onControlChange(change) {
  // With no query, removing the last filter lists all documents instead of the welcome screen.
  const browse = !view.q.trim() && config.facets.length > 0;
  if (!("script" in change)) return go({ browse, ...change });
  rememberScript(change.script);
  view = { ...view, ...change };
  saveView(view, true);
  // The links to other pages and queries carry the script too.
  for (const anchor of document.querySelectorAll("a[data-change]")) {
    anchor.href = urlOf(changed(JSON.parse(anchor.dataset.change)));
  }
  return transliterateHits();
}

// Another query is a finished one, unless the change says otherwise.
const changed = (change) => ({ ...view, page: 1, ...("q" in change && { prefix: false }), ...change });

// Returns a link to the current view with `change` applied. A plain click does not reload the page.
function link(change, attributes, ...content) {
  const onclick = async (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    box.text = changed(change).q;
    const shown = go(change);
    results.toTop();
    await shown;
  };
  const target = { href: urlOf(changed(change)), "data-change": JSON.stringify(change) };
  return element("a", { ...attributes, ...target, onclick }, ...content);
}

function go(change, replaces = false) {
  view = changed(change);
  saveView(view, replaces);
  return show();
}

// `onShown` is called once the hits are on the page.
async function show(onShown) {
  const signal = cancelSearch();
  cancelTransliteration();
  cards = [];
  results.wait();
  try {
    if (!config) applyConfig(await get("page/config", {}, signal));
    tools.show(view);
    facets.showFilters(view.filters);
    document.body.classList.toggle("listing", isListing(view));
    document.title = [view.q.trim(), `Search ${config.index}`].filter(Boolean).join(" – ");
    if (isListing(view)) await showHits(signal);
    else results.showWelcome(config);
    onShown?.();
    await transliterateHits();
  } catch (error) {
    if (signal.aborted) return;
    const isOutage = !(error.status >= 400 && error.status < 500);
    facets.showFailure(error.message);
    results.showFailure(error.message, isOutage && (() => show()));
    if (isOutage) retryLater(signal);
  }
}

// Polls /health instead of searching, so that a screen reader does not repeat the same error.
function retryLater(signal) {
  const again = () => signal.aborted || retryLater(signal);
  setTimeout(() => get("health", {}, signal).then(() => show(), again), RETRY_AFTER_MS);
}

function applyConfig(found) {
  config = found;
  tools.fill(config);
  facets.fill(config);
  document.body.classList.toggle("faceted", !facets.isEmpty);
  document.getElementById("name").textContent = config.index;
}

async function showHits(signal) {
  const found = await find(view, config, signal);
  facets.showCounts(found);
  const lastPage = Math.ceil(Math.min(found.total, config.max_results) / PAGE_SIZE);
  if (found.total && view.page > lastPage) return go({ page: lastPage }, true);

  const drawn = found.hits.map((hit, position) => new Card(hit, position, config));
  const rating = config.can_rate && found.query.trim() && (await addRatings(found, drawn, signal));
  reportClicks(found, drawn);
  cards = drawn;
  if (found.total) results.showHits(view, found, cards, lastPage, rating || []);
  else results.showEmpty(view, found, rating || []);
}

// Converts one hit at a time, so that the top ones are ready first and a new search stops the rest.
async function transliterateHits() {
  const signal = cancelTransliteration();
  for (const card of cards) await card.showIn(tools.script, signal);
}

function showUrl() {
  view = viewFromUrl();
  box.text = view.q;
  const top = savedScroll();
  show(() => scrollTo(0, top));
}

addEventListener("popstate", showUrl);
document.getElementById("skip").addEventListener("click", () => results.toTop());
// On a slow connection the user may have started to type before this script loaded.
const typedEarly = box.text;
showUrl();
if (typedEarly && !view.q) {
  box.text = typedEarly;
  onQuery(typedEarly, false, false);
}
