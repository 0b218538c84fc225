// What is shown is all in the page's address, so that it can be shared, reloaded and gone back to.

export const PAGE_SIZE = 10;
const SCRIPT = "anylipi.script";

export function readAddress() {
  const found = new URLSearchParams(location.search);
  return {
    q: found.get("q") ?? "",
    filters: found.getAll("filter"),
    sort: found.get("sort") ?? "",
    browse: found.get("browse") === "true",
    allWords: found.get("all_words") === "true",
    strict: found.get("strict") === "true",
    script: found.get("script") ?? stored((storage) => storage.getItem(SCRIPT)) ?? "",
    page: Math.max(1, Number.parseInt(found.get("page"), 10) || 1),
  };
}

export function addressOf({ q, filters, sort, browse, allWords, strict, script, page }) {
  const parts = [
    ["q", q],
    ...filterParameters(filters),
    ["sort", sort],
    ["browse", browse],
    ["all_words", allWords],
    ["strict", strict],
    ["script", script],
    ["page", page > 1 && page],
  ];
  const url = new URL(location.pathname, location.origin);
  url.search = new URLSearchParams(parts.filter(([, value]) => value));
  return url.href;
}

// Whether a view shows documents, and not the welcome.
export function isListing({ q, filters, sort, browse }) {
  return Boolean(q.trim() || filters.length || sort || browse);
}

export function filterParameters(filters) {
  return filters.map((filter) => ["filter", filter]);
}

// The reader's own script is the default of every later visit.
export function rememberScript(script) {
  stored((storage) => storage.setItem(SCRIPT, script));
}

function stored(use) {
  try {
    return use(localStorage);
  } catch {
    // A browser may deny storage, as in a frame of another site.
    return null;
  }
}
