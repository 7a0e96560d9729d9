// Ticking improvements and saving them as a scenario. Ticks last across the table's pages.

import { keep, kept } from "../storage.js";
import { toast } from "../toast.js";

const KEPT = `ticked ${location.pathname} ${new URLSearchParams(location.search).get("of") ?? ""}`;
/** One key for each family of alternatives. */
const ticked = kept(KEPT) ?? {};

function showTicks() {
  for (const box of document.querySelectorAll("[data-ticks]")) box.checked = ticked[box.dataset.family] === box.dataset.ticks;
}
showTicks();

document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-ticks]")) return;
  if (target.checked) ticked[target.dataset.family] = target.dataset.ticks;
  else delete ticked[target.dataset.family];
  keep(KEPT, ticked);
  showTicks();
});

document.addEventListener("click", ({ target }) => {
  const given = target.closest("[data-scenario]")?.dataset.scenario;
  if (given === undefined) return;
  const keys = given ? given.trim().split("\n") : Object.values(ticked);
  if (!keys.length) {
    toast(gettext("Tick at least one change in the table first."));
    return;
  }
  const dialog = document.getElementById("scenario");
  const boxes = keys.map((value) => Object.assign(document.createElement("input"), { type: "checkbox", name: "changes", value, checked: true }));
  dialog.querySelector("[data-changes]").replaceChildren(...boxes);
  dialog.showModal();
});
document.querySelector("#scenario form")?.addEventListener("sent", () => keep(KEPT));

// The table holds inputs, so it is not redrawn. It says when the figures beside it have moved on.
document.body.addEventListener("htmx:afterSwap", () => {
  const table = document.getElementById("ranking");
  const stale = table && table.dataset.stamp !== document.querySelector("#base [data-stamp]")?.dataset.stamp;
  table?.classList.toggle("stale", stale);
  if (table) table.querySelector("[data-stale]").hidden = !stale;
});
