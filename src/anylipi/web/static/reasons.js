// Renders "Why this result?": which query word matched which word of the document, and how.

import { element, isolated, langAndDir } from "./text.js";

const KINDS = {
  typed: "exact match",
  sound: "the same word, by its sound",
  inflection: "the same word with another ending",
  initials: "the same initials",
  "short form": "a short form, or the word in full",
  joined: "written as one word",
  split: "written as separate words",
  "dropped vowels": "you left out its vowels",
  typo: "allows for a typo",
  compound: "a part of this word",
  "known pair": "the same thing, by another name",
  prefix: "starts with the sounds that you typed",
  spelling: "a likely spelling of it",
  "modified ISO": "the same letters, transliterated",
  IndicSOUNDEX: "has similar consonants",
};

// A guess may be another word altogether.
const GUESSES = {
  sound: "sounds a little alike",
  inflection: "sounds a little alike, apart from its ending",
  initials: "may be the same name",
  prefix: "starts with similar sounds",
};

function reason(query, word, kind, approximate) {
  const isLiteral = kind === "prefix" && word.toLowerCase().startsWith(query.toLowerCase());
  if (isLiteral) return "starts with what you typed";
  const text = KINDS[kind] ?? kind;
  return approximate ? `a guess: ${GUESSES[kind] ?? text}` : text;
}

export function reasons(hit, id) {
  const rows = hit.matches.map(({ query, word, field, kind, weight, approximate }) =>
    element(
      "li",
      {},
      isolated(query),
      element("span", { role: "img", "aria-label": "matched" }, "→"),
      element("mark", langAndDir(word), word),
      element("span", { class: "kind" }, reason(query, word, kind, approximate)),
      element("small", {}, "in ", isolated(field), ` · weight ${weight.toFixed(2)}`),
    ),
  );
  const score = hit.score.toFixed(2);
  const summary = `Score ${score}. An exact match has weight 1. Rare words add more to the score.`;
  const content = [element("ul", {}, ...rows), element("p", {}, summary)];
  return element("div", { id, class: "reasons", hidden: "" }, ...content);
}
