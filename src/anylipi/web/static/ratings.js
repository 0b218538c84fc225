// Adds rating buttons to the hits. A button shows as pressed only after the server saved the rating.

import { get, send } from "./requests.js";
import { element } from "./text.js";

const GRADES = ["Wrong", "Marginal", "Good", "Perfect"];

// Ratings are sent one after another, so that the last one pressed is the one that is kept.
let saving = Promise.resolve();

// Adds buttons to the cards of a search, and returns what to show above them. If the ratings cannot
// be read, that is the cause, and the hits are still shown.
export async function addRatings({ parameters }, cards, signal) {
  const path = `page/ratings?${new URLSearchParams(parameters)}`;
  const problem = element("span", { class: "problem", "aria-live": "polite" });
  await saving;
  let saved;
  try {
    saved = await get("page/ratings", parameters, signal);
  } catch (error) {
    signal.throwIfAborted();
    problem.textContent = `Hits cannot be rated now. ${error.message}`;
    return [problem];
  }

  // The empty id stands for the whole search.
  const ratings = new Map(Object.entries(saved.documents));
  if (saved.should_be_empty) ratings.set("", 0);
  const rows = new Map();

  function show() {
    for (const [id, buttons] of rows) {
      buttons.forEach((x, grade) => x.setAttribute("aria-pressed", grade === ratings.get(id)));
    }
  }

  function buttonsFor(id, labels, showError) {
    async function save(grade) {
      const rating = grade === ratings.get(id) ? null : grade;
      try {
        await send("PUT", path, { id, rating, shown: cards.map((card) => card.id) });
        ratings.set(id, rating);
        if (rating > 0) ratings.delete("");
        showError("");
        show();
      } catch (error) {
        showError(`The rating was not saved. ${error.message}`);
      }
    }

    const buttons = labels.map((label, grade) => {
      // The second click of a double click would take the rating back.
      const onclick = ({ detail }) => detail > 1 || (saving = saving.then(() => save(grade)));
      return element("button", { type: "button", onclick }, label);
    });
    rows.set(id, buttons);
    return buttons;
  }

  const labels = GRADES.map((name, grade) => `${grade} ${name}`);
  for (const card of cards) {
    const buttons = buttonsFor(card.id, labels, (message) => card.showError(message));
    const group = { class: "rating", role: "group", "aria-label": `Rate ${card.id}` };
    card.footer.append(element("div", group, element("span", {}, "Rate this result:"), ...buttons));
  }
  const showError = (message) => (problem.textContent = message);
  const whole = buttonsFor("", ["This search should find nothing"], showError);
  show();
  return [...whole, problem];
}
