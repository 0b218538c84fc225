// The page's entry point. It reads the view from the URL, applies the user's changes, and searches.

import { Box } from "./box.js";
import { Card } from "./card.js";
import { Facets } from "./facets.js";
import { addRating, whenSaved } from "./ratings.js";
import { get, canceller } from "./requests.js";
import { Results } from "./results.js";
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
// While this is set, a search replaces the last history entry, so that typing adds only one.
let isTyping = false;

async function suggest(q, signal) {
  const parameters = [["q", q], ["size", SUGGESTIONS], ...filterParameters(view.filters)];
  return (await get("suggest", parameters, signal)).suggestions;
}

function onQuery(q, isFinal) {
  go({ q, browse: false }, isTyping);
  isTyping = !isFinal;
  scrollTo(0, 0);
}

function onControlChange(change) {
  // With no query, removing the last filter lists all documents instead of the welcome screen.
  const browse = !view.q.trim() && config.facets.length > 0;
  if (!("script" in change)) return go({ browse, ...change });
  rememberScript(change.script);
  saveView({ ...view, ...change }, true);
  // The links to other pages and queries carry the script too.
  for (const anchor of document.querySelectorAll("a[data-change]")) {
    anchor.href = urlOf(changed(JSON.parse(anchor.dataset.change)));
  }
  return transliterateHits();
}

const changed = (change) => ({ ...view, page: 1, ...change });

// Returns a link to the current view with `change` applied. A plain click does not reload the page.
function link(change, attributes, ...content) {
  const onclick = async (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    box.text = changed(change).q;
    results.toTop();
    await go(change);
  };
  const target = { href: urlOf(changed(change)), "data-change": JSON.stringify(change) };
  return element("a", { ...attributes, ...target, onclick }, ...content);
}

function go(change, replaces = false) {
  saveView(changed(change), replaces);
  isTyping = false;
  return show();
}

function saveView(next, replaces) {
  view = next;
  const url = urlOf(view);
  history[replaces || url === location.href ? "replaceState" : "pushState"](null, "", url);
}

async function show() {
  const signal = cancelSearch();
  cancelTransliteration();
  cards = [];
  results.wait();
  try {
    if (!config) applyConfig(await get("page/config", {}, signal));
    tools.show(view);
    facets.show(view.filters);
    document.body.classList.toggle("listing", isListing(view));
    document.title = [view.q.trim(), `Search ${config.index}`].filter(Boolean).join(" – ");
    if (isListing(view)) await showHits(signal);
    else results.showWelcome(config);
  } catch (error) {
    if (signal.aborted) return;
    const isOutage = !(error.status >= 400 && error.status < 500);
    facets.showFailure();
    results.showFailure(error.message, isOutage && show);
    if (isOutage) retryLater(signal);
  }
}

// Polls /health instead of searching, so that a screen reader does not repeat the same error.
function retryLater(signal) {
  const again = () => signal.aborted || retryLater(signal);
  setTimeout(() => get("health", {}, signal).then(show, again), RETRY_AFTER_MS);
}

function applyConfig(found) {
  config = found;
  tools.fill(config);
  facets.fill(config);
  document.body.classList.toggle("faceted", !facets.isEmpty);
  document.getElementById("name").textContent = config.index;
}

async function showHits(signal) {
  const page = Math.min(view.page, config.max_results / PAGE_SIZE);
  let found = await search(view.q, page, true, signal);
  if (!found.total && found.did_you_mean) {
    const corrected = await search(found.did_you_mean, page, false, signal);
    if (corrected.total) found = corrected;
  }
  facets.show(view.filters, found);
  if (!found.total) return results.showEmpty(view, found);
  const lastPage = Math.ceil(Math.min(found.total, config.max_results) / PAGE_SIZE);
  if (view.page > lastPage) return go({ page: lastPage }, true);

  const ratings = config.can_rate && found.query.trim() && (await ratingsOf(found.query, signal));
  cards = found.hits.map((hit, position) => new Card(hit, position, config));
  if (ratings) for (const card of cards) addRating(card, found.query, ratings.get(card.id));
  results.showHits(view, found, cards, lastPage);
  return transliterateHits();
}

async function search(query, page, wantsCorrection, signal) {
  const group = !view.ungrouped && (view.group || config.group);
  const parameters = [
    ["q", query],
    ["size", PAGE_SIZE],
    ["offset", (page - 1) * PAGE_SIZE],
    ["prefix", true],
    ["all_words", view.allWords],
    ["strict", view.strict],
    ["did_you_mean", wantsCorrection],
    ...filterParameters(view.filters),
    ...config.facets.map((field) => ["facet", field]),
    ...(view.sort ? [["sort", view.sort]] : []),
    ...(group ? [["group", group]] : []),
  ];
  return { ...(await get("search", parameters, signal)), query };
}

async function ratingsOf(q, signal) {
  await whenSaved();
  return new Map(Object.entries(await get("page/ratings", { q }, signal)));
}

// Converts one hit at a time, so that the top ones are ready first and a new search stops the rest.
async function transliterateHits() {
  const signal = cancelTransliteration();
  for (const card of cards) await card.showIn(tools.script, signal);
}

function showUrl() {
  view = viewFromUrl();
  isTyping = false;
  box.text = view.q;
  show();
}

addEventListener("popstate", showUrl);
// On a slow connection the user may have started to type before this script loaded.
const typedEarly = box.text;
showUrl();
if (typedEarly && !view.q) {
  box.text = typedEarly;
  onQuery(typedEarly, false);
}
