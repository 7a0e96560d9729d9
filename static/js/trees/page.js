// What the pages of trees share.

import { isAllSaved } from "../saving.js";
import "../runs.js";
import "../worksheets/spare_rows.js";
import { showWhatApplies } from "../worksheets/conditional.js";

showWhatApplies(document);

document.body.addEventListener("htmx:afterSwap", () => {
  showWhatApplies(document);
  // The forms that belong to a run's result are drawn only with the whole page.
  const waiting = document.querySelector("[data-reloads-with]");
  if (waiting && isAllSaved() && document.getElementById(waiting.dataset.reloadsWith)) location.reload();
});

// A renaming is followed in other rows, which may be on this page.
let renamed = false;
document.addEventListener("change", ({ target }) => (renamed ||= target.matches("table [name=name]")));
document.body.addEventListener("saved", () => {
  if (renamed) document.body.dispatchEvent(new Event("changed-elsewhere"));
  renamed = false;
});

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-proposes]");
  if (!button) return;
  const { level, reason } = button.form.elements;
  level.value = button.dataset.proposes;
  reason.value ||= button.dataset.reason;
  for (const control of [level, reason]) control.dispatchEvent(new Event("change", { bubbles: true }));
  reason.focus();
});
