// A search field with a list of the gates and events that match.

import { fetchReply } from "../network.js";

const PAUSE = 150;
/** No name or label that is worth finding is longer, and a long address would be refused. */
const LONGEST_SEARCH = 200;

/** `chosen` is given the match's id, name, and its address if it is in another tree. */
export function finder(root, urlFor, chosen) {
  const [field, list] = [root.querySelector("input"), root.querySelector("ul")];
  const alwaysOpen = root.matches(".open");
  let timer;
  let pending;
  field.maxLength = LONGEST_SEARCH;

  async function search() {
    clearTimeout(timer);
    const wanted = field.value;
    const { ok, text } = await fetchReply(urlFor(encodeURIComponent(wanted)));
    if (wanted !== field.value) return;
    list.innerHTML = ok ? text : "";
    list.hidden = !alwaysOpen && !wanted;
    pending = false;
  }

  field.addEventListener("input", () => {
    pending = true;
    clearTimeout(timer);
    timer = setTimeout(search, PAUSE);
  });
  root.addEventListener("keydown", async (event) => {
    const stops = [field, ...list.querySelectorAll("button")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops[stops.indexOf(event.target) + step]?.focus();
    } else if (event.key === "Enter" && event.target === field) {
      event.preventDefault();
      if (pending) await search();
      list.querySelector("button")?.click();
    } else if (event.key === "Escape") list.hidden = !alwaysOpen;
  });
  list.addEventListener("click", ({ target }) => {
    const match = target.closest("button")?.dataset;
    if (!match) return;
    list.hidden = !alwaysOpen;
    chosen({ node: match.found, name: match.name, elsewhere: match.elsewhere });
  });
  document.addEventListener("click", ({ target }) => {
    if (!root.contains(target)) list.hidden = !alwaysOpen;
  });

  return () => {
    field.value = "";
    list.replaceChildren();
    return search();
  };
}
