// The page: a view is read from the address, changed by the reader, and shown.

import {
  PAGE_SIZE,
  addressOf,
  filterParameters,
  isListing,
  readAddress,
  rememberScript,
} from "./address.js";
import { Box } from "./box.js";
import { Card } from "./card.js";
import { Facets } from "./facets.js";
import { addRating, whenSaved } from "./ratings.js";
import { get, turns } from "./requests.js";
import { Results } from "./results.js";
import { element } from "./text.js";
import { Tools } from "./tools.js";

const SUGGESTIONS = 6;
// Milliseconds after which a search that met an outage is tried again.
const RETRY_AFTER = 5000;

const nextSearch = turns();
const nextConversion = turns();
const results = new Results(link);
const tools = new Tools(adjust);
const facets = new Facets(adjust);
const box = new Box(suggest, typed);
let view;
let outline;
let cards = [];
// One spell of typing makes one entry in the browser's history.
let isTyping = false;

async function suggest(q, signal) {
  const parameters = [["q", q], ["size", SUGGESTIONS], ...filterParameters(view.filters)];
  return (await get("suggest", parameters, signal)).suggestions;
}

function typed(q, isFinal) {
  go({ q, browse: false }, isTyping);
  isTyping = !isFinal;
  scrollTo(0, 0);
}

function adjust(change) {
  // Whoever takes the last filter off a listing stays in it.
  const browse = !view.q.trim() && outline.facets.length > 0;
  if (!("script" in change)) return go({ browse, ...change });
  rememberScript(change.script);
  record({ ...view, ...change }, true);
  // The links to other pages and queries carry the script too.
  for (const anchor of document.querySelectorAll("a[data-change]")) {
    anchor.href = addressOf(changed(JSON.parse(anchor.dataset.change)));
  }
  return convert();
}

const changed = (change) => ({ ...view, page: 1, ...change });

function link(change, attributes, ...content) {
  const onclick = async (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    box.text = changed(change).q;
    results.toTop();
    await go(change);
  };
  const target = { href: addressOf(changed(change)), "data-change": JSON.stringify(change) };
  return element("a", { ...attributes, ...target, onclick }, ...content);
}

function go(change, replaces = false) {
  record(changed(change), replaces);
  isTyping = false;
  return show();
}

function record(next, replaces) {
  view = next;
  const address = addressOf(view);
  history[replaces || address === location.href ? "replaceState" : "pushState"](null, "", address);
}

async function show() {
  const signal = nextSearch();
  nextConversion();
  cards = [];
  results.wait();
  try {
    if (!outline) adopt(await get("page/outline", {}, signal));
    tools.show(view);
    facets.show(view.filters);
    document.body.classList.toggle("listing", isListing(view));
    document.title = [view.q.trim(), `Search ${outline.index}`].filter(Boolean).join(" – ");
    if (isListing(view)) await showHits(signal);
    else results.showWelcome(outline);
  } catch (error) {
    if (signal.aborted) return;
    const isOutage = !(error.status >= 400 && error.status < 500);
    results.showFailure(error.message, isOutage && show);
    if (isOutage) retryLater(signal);
  }
}

// Asks in the background, so that a screen reader is not told of the same outage again and again.
function retryLater(signal) {
  const again = () => signal.aborted || retryLater(signal);
  setTimeout(() => get("health", {}, signal).then(show, again), RETRY_AFTER);
}

function adopt(found) {
  outline = found;
  tools.fill(outline);
  facets.fill(outline);
  document.body.classList.toggle("faceted", !facets.isEmpty);
  document.getElementById("name").textContent = outline.index;
}

async function showHits(signal) {
  const page = Math.min(view.page, outline.reach / PAGE_SIZE);
  let found = await search(view.q, page, true, signal);
  if (!found.total && found.did_you_mean) {
    const corrected = await search(found.did_you_mean, page, false, signal);
    if (corrected.total) found = corrected;
  }
  facets.show(view.filters, found);
  if (!found.total) return results.showEmpty(view, found);
  const lastPage = Math.ceil(Math.min(found.total, outline.reach) / PAGE_SIZE);
  if (view.page > lastPage) return go({ page: lastPage }, true);

  const ratings = outline.can_rate && found.query.trim() && (await ratingsOf(found.query, signal));
  cards = found.hits.map((hit, place) => new Card(hit, place, outline));
  if (ratings) for (const card of cards) addRating(card, found.query, ratings.get(card.id));
  results.showHits(view, found, cards, lastPage);
  return convert();
}

async function search(query, page, corrects, signal) {
  const parameters = [
    ["q", query],
    ["size", PAGE_SIZE],
    ["offset", (page - 1) * PAGE_SIZE],
    ["prefix", true],
    ["all_words", view.allWords],
    ["strict", view.strict],
    ["did_you_mean", corrects],
    ...filterParameters(view.filters),
    ...outline.facets.map((field) => ["facet", field]),
    ...(view.sort ? [["sort", view.sort]] : []),
  ];
  return { ...(await get("search", parameters, signal)), query };
}

async function ratingsOf(q, signal) {
  await whenSaved();
  return new Map(Object.entries(await get("page/ratings", { q }, signal)));
}

// From the top down, so that what is read first is ready first, and a new search cancels the rest.
async function convert() {
  const signal = nextConversion();
  for (const card of cards) await card.showIn(tools.script, signal);
}

function arrive() {
  view = readAddress();
  isTyping = false;
  box.text = view.q;
  show();
}

addEventListener("popstate", arrive);
// On a slow connection the reader may have started to type before this script came.
const early = box.text;
arrive();
if (early && !view.q) {
  box.text = early;
  typed(early, false);
}
