// What a reader sees of a field that holds HTML. It follows the analyzer's `visible_text`.

const IS_HTML =
  /<\/[a-z][\w:-]*\s*>|<(br|hr|li|p|td|tr|wbr)\s*\/?>|<!--|<!doctype\s|<[a-z][\w:-]*\s+[a-z][\w:-]*=["']/i;
const INLINE =
  "a,abbr,b,bdi,bdo,big,cite,code,data,del,dfn,em,font,i,ins,kbd,mark,nobr,q,s,samp,small," +
  "span,strike,strong,sub,sup,time,tt,u,var,wbr";
const REFERENCE = /&(#\d{1,7}|#x[\da-f]{1,6}|[a-z][a-z\d]{1,31});/gi;
// More than is ever shown of a text that has no match.
const LONGEST = 200_000;

// A template's content is inert: it runs no script and loads nothing.
function parsed(markup) {
  const template = document.createElement("template");
  template.innerHTML = markup;
  return template.content;
}

export function visibleText(text) {
  if (!IS_HTML.test(text)) return text.replace(REFERENCE, (found) => parsed(found).textContent);
  const content = parsed(text.slice(0, LONGEST));
  for (const unseen of content.querySelectorAll("script, style")) unseen.remove();
  for (const block of content.querySelectorAll(`:not(${INLINE})`)) {
    block.before(" ");
    block.after(" ");
  }
  return content.textContent.replace(/[ \t\r\n]+/g, " ").trim();
}
