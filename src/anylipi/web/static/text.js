// Builds DOM elements and detects scripts. A document's text is never inserted as HTML.

// By ISO 15924 code: the script's name, and the language to assume for fonts and screen readers.
const SCRIPTS = Object.entries({
  Deva: ["Devanagari", "hi"],
  Beng: ["Bengali", "bn"],
  Guru: ["Gurmukhi", "pa"],
  Gujr: ["Gujarati", "gu"],
  Orya: ["Odia", "or"],
  Taml: ["Tamil", "ta"],
  Telu: ["Telugu", "te"],
  Knda: ["Kannada", "kn"],
  Mlym: ["Malayalam", "ml"],
  Sinh: ["Sinhala", "si"],
  Arab: ["Perso-Arabic", "ur"],
  Mtei: ["Meetei Mayek", "mni-Mtei"],
  Olck: ["Ol Chiki", "sat"],
  Latn: ["Latin", "en"],
}).map(([code, [name, lang]]) => ({ code, name, lang, letters: RegExp(`\\p{sc=${code}}`, "gu") }));
const RIGHT_TO_LEFT = /[\p{sc=Arab}\p{sc=Hebr}\p{sc=Thaa}\p{sc=Syrc}]/gu;
const ESCAPES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#x27;": "'" };

// Creates an element. An attribute that starts with "on" is an event listener. Undefined attributes
// and falsy children are left out.
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children.filter(Boolean));
  return node;
}

// Wraps a user's text in <bdi>, so that right-to-left text cannot reorder the words around it.
export function isolated(text) {
  return element("bdi", langAndDir(text), text);
}

const count = (text, letters) => text.match(letters)?.length ?? 0;

// Returns the script that most of a text's letters are in, if any.
export function scriptOf(text) {
  const counts = SCRIPTS.map((script) => count(text, script.letters));
  const most = Math.max(...counts);
  return most ? SCRIPTS[counts.indexOf(most)] : undefined;
}

// Returns the `lang` and `dir` attributes for a text, going by most of its letters. dir="auto" goes
// by the first letter, which is wrong for an Urdu sentence that starts with a Latin name.
export function langAndDir(text, language) {
  const script = scriptOf(text);
  const dir = 2 * count(text, RIGHT_TO_LEFT) > count(text, /\p{L}/gu) ? "rtl" : "ltr";
  const stated = localeOf(language);
  return { dir, lang: stated && stated.script === script?.code ? stated.language : script?.lang };
}

export function localeOf(language) {
  try {
    return new Intl.Locale(language).maximize();
  } catch {
    return undefined;
  }
}

// Splits a highlight into plain strings, with the matches at odd positions:
// "a <mark>b</mark> c" gives ["a ", "b", " c"].
export function partsOf(highlight) {
  const unescaped = (part) => part.replace(/&[#\w]+;/g, (escape) => ESCAPES[escape] ?? escape);
  return highlight.split(/<\/?mark>/).map(unescaped);
}

export const number = (value) => value.toLocaleString("en-IN");

// Turns the result of `partsOf` into strings and <mark> elements.
export function marked(parts) {
  return parts.map((part, position) => (position % 2 ? element("mark", {}, part) : part));
}
