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

  function buttonsFor(id, labels, rating, showError) {
    const show = () =>
      buttons.forEach((button, grade) => button.setAttribute("aria-pressed", grade === rating));

    async function save(grade) {
      const wanted = grade === rating ? null : grade;
      try {
        await send("PUT", path, { id, rating: wanted, shown: id ? cards.map((x) => x.id) : [] });
        rating = wanted;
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
    show();
    return buttons;
  }

  const ratings = new Map(Object.entries(saved.documents));
  const labels = GRADES.map((name, grade) => `${grade} ${name}`);
  for (const card of cards) {
    const buttons = buttonsFor(card.id, labels, ratings.get(card.id), (x) => card.showError(x));
    const group = { class: "rating", role: "group", "aria-label": `Rate ${card.id}` };
    card.footer.append(element("div", group, element("span", {}, "Rate this result:"), ...buttons));
  }
  const rating = saved.should_be_empty ? 0 : null;
  const showError = (message) => (problem.textContent = message);
  return [...buttonsFor("", ["This search should find nothing"], rating, showError), problem];
}
