// Elements from text. No markup of a document ever becomes a part of this page.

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

// An attribute that starts with "on" is a listener. One that is undefined is left out.
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children.filter(Boolean));
  return node;
}

// A user's text inside a sentence of ours, which it must not reorder.
export function isolated(text) {
  return element("bdi", writingOf(text), text);
}

const count = (text, letters) => text.match(letters)?.length ?? 0;

// The script of most of a text's letters.
export function scriptOf(text) {
  const counts = SCRIPTS.map((script) => count(text, script.letters));
  const most = Math.max(...counts);
  return most ? SCRIPTS[counts.indexOf(most)] : undefined;
}

// `lang` and `dir`. dir="auto" would turn an Urdu sentence round if it began with a Latin name.
export function writingOf(text, language) {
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

// A highlight as plain texts, of which every second one is a match.
export function partsOf(highlight) {
  const unescaped = (part) => part.replace(/&[#\w]+;/g, (escape) => ESCAPES[escape] ?? escape);
  return highlight.split(/<\/?mark>/).map(unescaped);
}

export const number = (value) => value.toLocaleString("en-IN");

export function marked(parts) {
  return parts.map((part, place) => (place % 2 ? element("mark", {}, part) : part));
}
