// Converts between the page's URL and its view: the query, filters, sort, options and page number.
// The whole view is in the URL, so that links, reloading and the Back button all work.

export const PAGE_SIZE = 10;
const SCRIPT_KEY = "anylipi.script";

export function viewFromUrl() {
  const found = new URLSearchParams(location.search);
  return {
    q: found.get("q") ?? "",
    prefix: found.get("prefix") === "true",
    filters: found.getAll("filter"),
    sort: found.get("sort") ?? "",
    browse: found.get("browse") === "true",
    allWords: found.get("all_words") === "true",
    strict: found.get("strict") === "true",
    group: found.get("group") ?? "",
    ungrouped: found.get("ungrouped") === "true",
    script: found.get("script") ?? withStorage((storage) => storage.getItem(SCRIPT_KEY)) ?? "",
    page: Math.max(1, Number.parseInt(found.get("page"), 10) || 1),
  };
}

export function urlOf(view) {
  const { q, filters, sort, browse, allWords, strict, group, ungrouped, script, page } = view;
  const parts = [
    ["q", q],
    ["prefix", q && view.prefix],
    ...filterParameters(filters),
    ["sort", sort],
    ["browse", browse],
    ["all_words", allWords],
    ["strict", strict],
    ["group", group],
    ["ungrouped", ungrouped],
    ["script", script],
    ["page", page > 1 && page],
  ];
  const url = new URL(location.pathname, location.origin);
  url.search = new URLSearchParams(parts.filter(([, value]) => value));
  return url.href;
}

// Returns true if the view shows results, and false if it shows the welcome screen.
export function isListing({ q, filters, sort, browse }) {
  return Boolean(q.trim() || filters.length || sort || browse);
}

export function filterParameters(filters) {
  return filters.map((filter) => ["filter", filter]);
}

// Saves the choice in the "Show in" menu as the default for later visits.
export function rememberScript(script) {
  withStorage((storage) => storage.setItem(SCRIPT_KEY, script));
}

function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    // A browser may deny storage, for example in another site's iframe.
    return null;
  }
}
