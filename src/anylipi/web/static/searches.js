// Runs the search that a view asks for, and reports clicks on its hits.

import { get } from "./requests.js";
import { PAGE_SIZE, filterParameters } from "./url.js";

// Tells the service's log which search followed which. It is forgotten when the page is left.
const SESSION = crypto.getRandomValues(new Uint32Array(4)).join("-");

// Returns the response to show. `query` is the text that was searched, and `parameters` are those
// that decide its hits and their order.
export async function find(view, config, signal) {
  const group = !view.ungrouped && (view.group || config.group);
  const offset = (Math.min(view.page, config.max_results / PAGE_SIZE) - 1) * PAGE_SIZE;

  async function search(query, prefix, wantsCorrection) {
    const parameters = [
      ["q", query],
      ["prefix", prefix],
      ["all_words", view.allWords],
      ["strict", view.strict],
      ...filterParameters(view.filters),
      ...(view.sort ? [["sort", view.sort]] : []),
      ...(group ? [["group", group]] : []),
    ];
    const others = [
      ["size", PAGE_SIZE],
      ["offset", offset],
      ["did_you_mean", wantsCorrection],
      ["session", SESSION],
      ...config.facets.map((field) => ["facet", field]),
    ];
    const found = await get("search", [...parameters, ...others], signal);
    return { ...found, query, parameters, offset };
  }

  let found = await search(view.q, view.prefix, true);
  // People press Enter in the middle of a word too.
  const isUnsure = found.approximate || !found.total;
  if (isUnsure && !view.prefix && /\S$/.test(view.q)) found = await search(view.q, true, true);
  if (found.total || !found.did_you_mean) return found;
  const corrected = await search(found.did_you_mean, false, false);
  return corrected.total ? corrected : found;
}

// If the search was logged, reports the first click on each hit, unless it is on a control of ours.
export function reportClicks({ query_id, offset }, cards) {
  for (const [number, { id, node }] of query_id ? cards.entries() : []) {
    let isReported = false;
    const report = ({ target, button }) => {
      if (isReported || button > 1 || target.closest(".rating, .why, .reasons")) return;
      const position = offset + number + 1;
      isReported = navigator.sendBeacon(`click?${new URLSearchParams({ query_id, id, position })}`);
    };
    node.addEventListener("click", report);
    node.addEventListener("auxclick", report);
  }
}
