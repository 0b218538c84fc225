// Adds rating buttons to a hit. A button shows as pressed only after the server saved the rating.

import { send } from "./requests.js";
import { element } from "./text.js";

const GRADES = ["Wrong", "Marginal", "Good", "Perfect"];

// Ratings are sent one after another, so that the last one pressed is the one that is kept.
let saving = Promise.resolve();

export const whenSaved = () => saving;

export function addRating(card, query, rating) {
  const show = () =>
    buttons.forEach((button, grade) => button.setAttribute("aria-pressed", grade === rating));

  async function save(grade) {
    const wanted = grade === rating ? null : grade;
    try {
      await send("PUT", "page/ratings", { query, id: card.id, rating: wanted });
      rating = wanted;
      card.showError();
      show();
    } catch (error) {
      card.showError(`The rating was not saved. ${error.message}`);
    }
  }

  const buttons = GRADES.map((name, grade) => {
    const onclick = () => (saving = saving.then(() => save(grade)));
    return element("button", { type: "button", onclick }, `${grade} ${name}`);
  });
  const group = { class: "rating", role: "group", "aria-label": `Rate ${card.id}` };
  const label = element("span", {}, "Rate this result:");
  card.footer.append(element("div", group, label, ...buttons));
  show();
}
