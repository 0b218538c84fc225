// Turns field names, values, filters and sort orders into labels for the user.

const DIRECTIONS = {
  number: { asc: "low to high", desc: "high to low" },
  date: { asc: "oldest first", desc: "newest first" },
  text: { asc: "A to Z", desc: "Z to A" },
};
const OPERATORS = { ">=": "from", "<=": "up to", ">": "above", "<": "below" };
const TRUTH = { true: "yes", false: "no" };

export function nameOf(field) {
  // A dot separates the parts of a path, except in an abbreviation such as M.R.P.
  const separators = /^(\p{L}\.){2}/u.test(field) ? /_/g : /[_.]/g;
  return field[0].toUpperCase() + field.slice(1).replace(separators, " ");
}

// Labels a facet value: "true" becomes "yes", and the language code "hin" becomes "Hindi".
export function labelOf(field, value, config) {
  if (Object.hasOwn(TRUTH, value)) return TRUTH[value];
  if (!/^lang(uage)?$/i.test(field) || !/^[a-z]{2,3}$/.test(value)) return value;
  return config.languages[value] ?? new Intl.DisplayNames("en", { type: "language" }).of(value);
}

// Labels a value that is shown without its facet. A yes or no gets the field: "In stock: yes".
export function tagOf(field, value, config) {
  const label = labelOf(field, value, config);
  return /^(yes|no|y|n|true|false)$/i.test(label) ? `${nameOf(field)}: ${label}` : label;
}

export function filterLabel(filter, config) {
  const facet = config.facets.find((field) => filter.startsWith(`${field}:`));
  if (facet) return tagOf(facet, filter.slice(facet.length + 1), config);
  const [, field, operator, value] = filter.match(/^([^<>:]+)([<>]=?)(.*)$/) ?? [];
  return field ? `${nameOf(field)} ${OPERATORS[operator]} ${value}` : filter;
}

export function orderLabel({ field, direction, kind }) {
  return `${nameOf(field)}: ${DIRECTIONS[kind][direction]}`;
}
