// An InstantSearch client that calls the HTTP API of `anylipi serve`. Copy it into your site.
//
// `url` is the service's URL, with no slash at the end. `options` are extra /search parameters,
// such as `{all_words: false}`.
//
// For the `sortBy` widget, put the sort order after a slash in the index name: `shop/price:desc`.

export function anylipiClient(url, options = {}) {
  async function ask({ indexName, params }) {
    const { query = "", page = 0, hitsPerPage = 20 } = params;
    const size = Math.min(hitsPerPage, 100);
    const asked = new URLSearchParams({ prefix: true, all_words: true, ...options });
    Object.entries({ q: query, size, offset: page * size }).forEach((pair) => asked.set(...pair));
    const add = (name, values = []) => [values].flat(2).forEach((x) => asked.append(name, x));
    add("sort", indexName.split("/").slice(1));
    add("facet", params.facets);
    add("filter", params.facetFilters);
    add("filter", params.numericFilters?.flat().map((bound) => bound.replace(/(?<![<>])=/, ":")));

    const response = await fetch(`${url}/search?${asked}`);
    const found = await response.json();
    if (!response.ok) throw new Error(found.detail);
    const counts = (values) => Object.fromEntries(values.map((x) => [x.value, x.count]));
    return {
      index: indexName,
      query,
      page,
      hitsPerPage: size,
      nbHits: found.total,
      // Not part of InstantSearch's own results: true if the hits are only guesses.
      approximate: found.approximate,
      nbPages: size && Math.floor(Math.min(found.total + size - 1, 10_000) / size),
      processingTimeMS: 0,
      hits: found.hits.map((hit) => hitOf(hit, params)),
      facets: mapValues(found.facets ?? {}, counts),
    };
  }

  return { search: async (requests) => ({ results: await Promise.all(requests.map(ask)) }) };
}

// Converts a hit to InstantSearch's shape. InstantSearch escapes highlights itself, so ours are
// unescaped here, and <mark> is replaced by the tags that it asked for.
function hitOf(hit, { highlightPreTag = "<mark>", highlightPostTag = "</mark>" }) {
  const plain = (html) => new DOMParser().parseFromString(html, "text/html").body.textContent;
  const tagged = (html) =>
    html.split(/<\/?mark>/).map((part, position) => {
      const text = plain(`<body>${part}`);
      return position % 2 ? highlightPreTag + text + highlightPostTag : text;
    });
  const values = { ...hit.source, ...mapValues(hit.highlights, (x) => x.flatMap(tagged).join("")) };
  const _highlightResult = mapValues(values, (value) => ({ value: String(value ?? "") }));
  return { ...hit.source, objectID: hit.id, _highlightResult };
}

function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}
