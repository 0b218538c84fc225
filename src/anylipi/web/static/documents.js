// Which parts of a document to show, for an index of any shape.

import { visibleText } from "./markup.js";
import { partsOf } from "./text.js";

// Enough to recognize a document by: characters of a text without a match, texts, and fragments.
const LENGTH = 240;
const LINES = 3;
const FRAGMENTS = 2;

// Each field's plain values as text, under its dotted name.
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

// The title and the other texts of a hit, each as `{field, parts}`. Unless the owner has named
// the texts, those that matched come first.
export function linesOf(hit, values, outline) {
  const highlights = new Map(Object.entries(hit.highlights));
  const line = (field) => {
    const fragments = highlights.get(field)?.slice(0, FRAGMENTS);
    const parts = fragments
      ? partsOf(fragments.join(" ").replaceAll("… …", "… "))
      : [shortened(values.get(field).map(visibleText).join(", "))];
    return { field, parts };
  };
  const figures = figuresOf(values, outline).map(({ field }) => field);
  const elsewhere = [...outline.facets, ...figures];
  const unmatched = outline.fields.filter(
    (field) => values.has(field) && !elsewhere.includes(field) && !isLink(field),
  );
  const length = (field) => Math.min(values.get(field).join().length, LENGTH);
  unmatched.sort((a, b) => length(b) - length(a));
  const others = new Set([...highlights.keys(), ...unmatched]);
  const guessed = [...others].filter((field) => field !== outline.heading).slice(0, LINES);
  return {
    title: values.has(outline.heading) ? line(outline.heading) : undefined,
    texts: (outline.text?.filter((field) => values.has(field)) ?? guessed).map(line),
  };
}

// The numbers and dates that the hits can be sorted by, as the document writes them.
export function figuresOf(values, outline) {
  const orders = outline.orders.filter(({ field, kind }) => kind !== "text" && values.has(field));
  const kinds = new Map(orders.map(({ field, kind }) => [field, kind]));
  const textOf = (field) => shortened(values.get(field).join(", "));
  return [...kinds].map(([field, kind]) => ({ field, kind, text: textOf(field) }));
}

const isLink = (field) => /^(url|link)$/i.test(field);

// A document's own address, if it is one of the web. Any other kind could run a script.
export function linkOf(values) {
  const [address] = values.get([...values.keys()].find(isLink)) ?? [];
  return /^https?:\/\//i.test(address) ? address : undefined;
}

function shortened(text) {
  if (text.length <= LENGTH) return text;
  const space = text.lastIndexOf(" ", LENGTH);
  // With no space to stop at, the cut at least keeps a character's two halves together.
  const start = space > LENGTH / 2 ? text.slice(0, space) : text.slice(0, LENGTH);
  return `${start.replace(/[\ud800-\udbff]$/, "")}…`;
}
