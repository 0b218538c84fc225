// An InstantSearch client that calls the HTTP API of `anylipi serve`. Copy it into your site.
//
// `url` is the service's URL, with no slash at the end. `options` are extra /search parameters,
// such as `{all_words: false}`.
//
// For the `sortBy` widget, put the sort order after a slash in the index name: `shop/price:desc`.

export function anylipiClient(url, options = {}) {
  // If the service keeps a log, this tells it which search followed which.
  const session = crypto.getRandomValues(new Uint32Array(4)).join("-");

  async function ask({ indexName, params }) {
    const { query = "", page = 0, hitsPerPage = 20 } = params;
    const size = Math.min(hitsPerPage, 100);
    const asked = new URLSearchParams({ prefix: true, all_words: true, session, ...options });
    Object.entries({ q: query, size, offset: page * size }).forEach((pair) => asked.set(...pair));
    const add = (name, values = []) => [values].flat().forEach((x) => asked.append(name, x));
    add("sort", indexName.split("/").slice(1));
    // An empty query lists everything only if it has a sort order, a facet or a filter.
    if (!query.trim()) add("sort", "_score");
    add("facet", params.facets);
    // InstantSearch writes a value that starts with a minus as \-, since a minus means "not" to it.
    add("filter", params.facetFilters?.flat().map((filter) => filter.replace(":\\-", ":-")));
    add("filter", params.numericFilters?.flat().map((bound) => bound.replace(/(?<![<>])=/, ":")));

    const response = await fetch(`${url}/search?${asked}`);
    const found = await response.json();
    if (!response.ok) throw new Error(found.detail);
    const counts = (values) => Object.fromEntries(values.map((x) => [x.value, x.count]));
    return {
      index: indexName,
      query,
      queryID: found.query_id,
      page,
      hitsPerPage: size,
      nbHits: found.total,
      // Not part of InstantSearch's own results: true if the hits are only guesses.
      approximate: found.approximate,
      nbPages: size && Math.floor(Math.min(found.total + size - 1, 10_000) / size),
      processingTimeMS: 0,
      hits: found.hits.map((hit) => hitOf(hit, params)),
      facets: mapValues(found.facets ?? {}, counts),
      facets_stats: mapValues(found.facets ?? {}, rangeOf),
    };
  }

  return {
    search: async (requests) => ({ results: await Promise.all(requests.map(ask)) }),
    // Call this with a hit that the user chose, for `anylipi serve --log`.
    click({ __queryID: query_id, objectID: id, __position: position }) {
      const sent = new URLSearchParams({ query_id, id, position });
      if (query_id) navigator.sendBeacon(`${url}/click?${sent}`);
    },
  };
}

// A facet always lists its lowest and highest number.
function rangeOf(values) {
  const numbers = values.map(({ value }) => value).filter(Number.isFinite);
  return numbers.length ? { min: Math.min(...numbers), max: Math.max(...numbers) } : undefined;
}

// Converts a hit to InstantSearch's shape, in which `_highlightResult` mirrors the document.
// InstantSearch escapes highlights itself, so ours are unescaped here, and <mark> is replaced by the
// tags that it asked for.
function hitOf(hit, { highlightPreTag = "<mark>", highlightPostTag = "</mark>" }) {
  const plain = (html) => new DOMParser().parseFromString(html, "text/html").body.textContent;
  const partsOf = (html) => html.split(/<\/?mark>/).map((part) => plain(`<body>${part}`));
  const tagged = (parts) =>
    parts.map((text, n) => (n % 2 ? highlightPreTag + text + highlightPostTag : text)).join("");

  function highlighted(value, field, isItem) {
    if (Array.isArray(value)) return value.map((item) => highlighted(item, field, true));
    if (value && typeof value === "object") {
      const inside = (key) => (field ? `${field}.${key}` : key);
      return mapValues(value, (inner, key) => highlighted(inner, inside(key), isItem));
    }
    const text = String(value ?? "");
    let fragments = Object.hasOwn(hit.highlights, field) ? hit.highlights[field].map(partsOf) : [];
    // The items of an array share their field's fragments, so each takes those of its own text.
    const isOwn = (parts) => {
      const fragment = parts.join("");
      const inner = fragment.replace(/^…\s*|\s*…$/g, "");
      return inner === fragment ? text.trim() === fragment.trim() : text.includes(inner);
    };
    if (isItem) fragments = fragments.filter(isOwn);
    return { value: [...new Set(fragments.map(tagged))].join(" ") || text };
  }

  return { ...hit.source, objectID: hit.id, _highlightResult: highlighted(hit.source, "", false) };
}

function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}
