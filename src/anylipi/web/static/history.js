// Keeps each view in the browser's history, with how far it was scrolled.

import { urlOf } from "./url.js";

// Safari allows 100 changes of the history in 10 seconds, so a scroll is saved once it has paused.
const SCROLL_PAUSE_MS = 200;
let timer;

// The browser would restore the position before the hits are there.
history.scrollRestoration = "manual";
addEventListener("scroll", () => {
  clearTimeout(timer);
  timer = setTimeout(saveScroll, SCROLL_PAUSE_MS);
});
addEventListener("pagehide", saveScroll);
addEventListener("popstate", () => clearTimeout(timer));

function saveScroll() {
  history.replaceState({ scrollY }, "");
}

// Adds a history entry for the view, or with `replaces` changes the current one.
export function saveView(view, replaces) {
  const url = urlOf(view);
  saveScroll();
  history[replaces || url === location.href ? "replaceState" : "pushState"](history.state, "", url);
}

export const savedScroll = () => history.state?.scrollY ?? 0;
