// Fields, values, filters and orders as a reader would say them.

const DIRECTIONS = {
  number: { asc: "low to high", desc: "high to low" },
  date: { asc: "oldest first", desc: "newest first" },
  text: { asc: "A to Z", desc: "Z to A" },
};
const OPERATORS = { ">=": "from", "<=": "up to", ">": "above", "<": "below" };
const TRUTH = { true: "yes", false: "no" };

export function nameOf(field) {
  return field[0].toUpperCase() + field.slice(1).replace(/[_.]/g, " ");
}

// A language goes by its name, and not by its code.
export function labelOf(field, value, outline) {
  if (Object.hasOwn(TRUTH, value)) return TRUTH[value];
  if (!/^lang(uage)?$/i.test(field) || !/^[a-z]{2,3}$/.test(value)) return value;
  return outline.languages[value] ?? new Intl.DisplayNames("en", { type: "language" }).of(value);
}

// A yes or a no says nothing without its field.
export function tagOf(field, value, outline) {
  const label = labelOf(field, value, outline);
  return /^(yes|no|y|n|true|false)$/i.test(label) ? `${nameOf(field)}: ${label}` : label;
}

export function filterLabel(filter, outline) {
  const facet = outline.facets.find((field) => filter.startsWith(`${field}:`));
  if (facet) return tagOf(facet, filter.slice(facet.length + 1), outline);
  const [, field, operator, value] = filter.match(/^([^<>:]+)([<>]=?)(.*)$/) ?? [];
  return field ? `${nameOf(field)} ${OPERATORS[operator]} ${value}` : filter;
}

export function orderLabel({ field, direction, kind }) {
  return `${nameOf(field)}: ${DIRECTIONS[kind][direction]}`;
}
