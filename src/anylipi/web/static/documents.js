// Chooses which parts of a document to show, whatever fields the index has.

import { visibleText } from "./markup.js";
import { partsOf } from "./text.js";

// A hit shows just enough to be recognized: this many characters of a text that has no match,
// this many text fields, and this many highlighted fragments of each.
const MAX_LENGTH = 240;
const MAX_LINES = 3;
const MAX_FRAGMENTS = 2;

// Flattens a document into a Map from each dotted field name to its non-empty values as strings.
export function valuesOf(value, path = "", found = new Map()) {
  if (Array.isArray(value)) {
    for (const inner of value) valuesOf(inner, path, found);
  } else if (value !== null && typeof value === "object") {
    for (const [key, inner] of Object.entries(value)) {
      valuesOf(inner, path ? `${path}.${key}` : key, found);
    }
  } else if (value !== null && String(value).trim()) {
    if (!found.has(path)) found.set(path, []);
    found.get(path).push(String(value));
  }
  return found;
}

// Returns a hit's `{title, texts}`, each line as `{field, parts}` (see `partsOf`). Unless --text
// names the fields to show, those that matched come first.
export function linesOf(hit, values, config) {
  const highlights = new Map(Object.entries(hit.highlights));
  const line = (field) => {
    const fragments = highlights.get(field)?.slice(0, MAX_FRAGMENTS);
    const parts = fragments
      ? partsOf(fragments.join(" ").replaceAll("… …", "… "))
      : [shortened(values.get(field).map(visibleText).join(", "))];
    return { field, parts };
  };
  const figures = figuresOf(values, config).map(({ field }) => field);
  const elsewhere = [...config.facets, ...figures];
  const unmatched = config.fields.filter(
    (field) => values.has(field) && !elsewhere.includes(field) && !isLink(field),
  );
  const length = (field) => Math.min(values.get(field).join().length, MAX_LENGTH);
  unmatched.sort((a, b) => length(b) - length(a));
  const others = new Set([...highlights.keys(), ...unmatched]);
  const guessed = [...others].filter((field) => field !== config.heading).slice(0, MAX_LINES);
  return {
    title: values.has(config.heading) ? line(config.heading) : undefined,
    texts: (config.text?.filter((field) => values.has(field)) ?? guessed).map(line),
  };
}

// Returns a hit's id, or for a passage its document and page.
export function originOf({ id, source: { document, page } }) {
  const isPassage = id.replace(/#\d+$/, "") === document && id !== document;
  return isPassage ? `${document}${page ? `, page ${page}` : ""}` : id;
}

// Returns the document's values for the number and date fields of the sort menu.
export function figuresOf(values, config) {
  const orders = config.orders.filter(({ field, kind }) => kind !== "text" && values.has(field));
  const kinds = new Map(orders.map(({ field, kind }) => [field, kind]));
  const textOf = (field) => shortened(values.get(field).map(withoutSeconds).join(", "));
  return [...kinds].map(([field, kind]) => ({ field, kind, text: textOf(field) }));
}

// Shortens an ISO timestamp to its date, hours and minutes, in its own time zone.
const withoutSeconds = (value) => value.replace(/^(\d{4}-\d\d-\d\d)T(\d\d:\d\d)\S*$/, "$1 $2");

const isLink = (field) => /^(url|link)$/i.test(field);

// Returns the document's `url` or `link` if it is http(s). A javascript: URL would run a script.
export function linkOf(values) {
  const [url] = values.get([...values.keys()].find(isLink)) ?? [];
  return /^https?:\/\//i.test(url) ? url : undefined;
}

function shortened(text) {
  if (text.length <= MAX_LENGTH) return text;
  const space = text.lastIndexOf(" ", MAX_LENGTH);
  // Cut at a space if one is near. Otherwise, at least do not split a surrogate pair.
  const start = space > MAX_LENGTH / 2 ? text.slice(0, space) : text.slice(0, MAX_LENGTH);
  return `${start.replace(/[\ud800-\udbff]$/, "")}…`;
}
