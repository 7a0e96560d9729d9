// Ticking rows, and a form that acts on all that are ticked. docs/contributing/extending.md has the attributes.

import { recordOf } from "./forms.js";

/** @param {string} id */
const boxesOf = (id) => [...document.querySelectorAll(`[data-ticks-for="${id}"]`)].filter((box) => !box.closest("[hidden]"));

function showTicks() {
  for (const form of document.querySelectorAll("form[data-rows]")) {
    const boxes = boxesOf(form.id);
    const count = boxes.filter((box) => box.checked).length;
    form.hidden = !count;
    form.querySelector("[data-count]").textContent = interpolate(gettext("%s ticked"), [count]);
    for (const all of document.querySelectorAll(`[data-ticks-all="${form.id}"]`)) {
      Object.assign(all, { checked: count > 0 && count === boxes.length, indeterminate: count > 0 && count < boxes.length });
    }
  }
}

/** @type {PageElement | undefined} */
let last;
document.addEventListener("click", ({ target, shiftKey }) => {
  const { ticksAll, ticksFor } = target.dataset ?? {};
  if (!ticksAll && !ticksFor) return;
  let boxes = boxesOf(ticksAll ?? ticksFor);
  if (ticksFor) {
    const ends = [target, shiftKey && boxes.includes(last) ? last : target].map((box) => boxes.indexOf(box));
    boxes = boxes.slice(Math.min(...ends), Math.max(...ends) + 1);
    last = target;
  }
  for (const box of boxes) box.checked = target.checked;
  showTicks();
});
// A save may hide a row's box, and Back may restore the ticks.
document.body.addEventListener("saved", showTicks);
addEventListener("pageshow", showTicks);

/** @param {PageElement} box */
function rowOf(box) {
  if (box.dataset.row) return JSON.parse(box.dataset.row);
  const root = box.closest("[data-record]");
  return { id: Number(root.dataset.id), version: recordOf(root).version };
}

document.addEventListener("sending", ({ target, detail }) => {
  const { rows: name, into } = target.dataset;
  if (!name) return;
  const rows = boxesOf(target.id).filter((box) => box.checked).map(rowOf);
  const filled = Object.fromEntries(Object.entries(detail.body).filter(([, value]) => value.trim()));
  if (into === "each") detail.body = { [name]: rows.map((row) => ({ ...row, ...filled })) };
  else detail.body = { [name]: rows, ...(into ? { [into]: filled } : detail.body) };
});
