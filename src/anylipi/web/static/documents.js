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

// The title and the other texts of a hit, each as `{field, parts}`. Fields that matched come first.
export function linesOf(hit, values, outline) {
  const highlights = new Map(Object.entries(hit.highlights));
  const line = (field) => {
    const fragments = highlights.get(field)?.slice(0, FRAGMENTS);
    const parts = fragments
      ? partsOf(fragments.join(" ").replaceAll("… …", "… "))
      : [shortened(values.get(field).map(visibleText).join(", "))];
    return { field, parts };
  };
  const unmatched = outline.fields.filter(
    (field) => values.has(field) && !Object.hasOwn(outline.menus, field) && !isLink(field),
  );
  const length = (field) => Math.min(values.get(field).join().length, LENGTH);
  unmatched.sort((a, b) => length(b) - length(a));
  const others = [...new Set([...highlights.keys(), ...unmatched])];
  return {
    title: values.has(outline.title) ? line(outline.title) : undefined,
    texts: others.filter((field) => field !== outline.title).slice(0, LINES).map(line),
  };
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
