// Extracts the visible text of a field of HTML or Markdown, as `visible_text` does.

const IS_HTML =
  /<\/[a-z][\w:-]*\s*>|<(br|hr|li|p|td|tr|wbr)\s*\/?>|<!--|<!doctype\s|<[a-z][\w:-]*\s+[a-z][\w:-]*=["']/i;
const INLINE =
  "a,abbr,b,bdi,bdo,big,cite,code,data,del,dfn,em,font,i,ins,kbd,mark,nobr,q,s,samp,small," +
  "span,strike,strong,sub,sup,time,tt,u,var,wbr";
const REFERENCE = /&(#\d{1,7}|#x[\da-f]{1,6}|[a-z][a-z\d]{1,31});/gi;
const LINK = /!?\[([^[\]\n]{0,300})\]\([^\s()]{0,300}(?:[/#:]|\.[a-z])[^()\n]{0,300}\)/gi;
const FRONT_MATTER = /^---\r?\n[\w-]+:[^]{0,5000}?\n---\r?\n/;
// Only the start of a text is shown, so parsing more characters would be wasted.
const MAX_PARSED = 200_000;

// A template's content is inert: it runs no script and loads nothing.
function parsed(markup) {
  const template = document.createElement("template");
  template.innerHTML = markup;
  return template.content;
}

export function visibleText(stored) {
  const text = stored.slice(0, MAX_PARSED).replace(FRONT_MATTER, "").replace(LINK, "$1");
  if (!IS_HTML.test(text)) return text.replace(REFERENCE, (found) => parsed(found).textContent);
  const content = parsed(text);
  for (const unseen of content.querySelectorAll("script, style")) unseen.remove();
  for (const block of content.querySelectorAll(`:not(${INLINE})`)) {
    block.before(" ");
    block.after(" ");
  }
  return content.textContent.replace(/[ \t\r\n]+/g, " ").trim();
}
