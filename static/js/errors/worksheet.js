// The error worksheet: further rows for a step, pasting into one, and going to the next to do.

import { recordOf, watchRecords } from "../forms.js";
import { keep, kept } from "../storage.js";
import { copiedRows } from "../table.js";
import { toast } from "../toast.js";
import { storedId } from "./new_action.js";

const MOST_PASTED = 200;
const table = document.getElementById("worksheet");
const firstCell = (row) => row?.querySelector("[name=mode]");
const isEmpty = (row) => [...row.querySelectorAll("select, textarea")].every((control) => !control.value);

/** @param {PageElement} row */
function addAfter(row) {
  const blank = /** @type {PageElement} */ (document.getElementById("blank-row").content.firstElementChild.cloneNode(true));
  blank.dataset.step = row.dataset.step;
  blank.querySelector("[name=task]").value = row.dataset.step;
  blank.querySelector("th .unseen").textContent = row.querySelector("th b, th .unseen").textContent;
  row.after(blank);
  watchRecords(table);
  return blank;
}

/**
 * At the end of its step, which is where it will stand when the page is next opened.
 * @param {PageElement} row
 */
function another(row) {
  const last = [...table.querySelectorAll(`[data-step="${row.dataset.step}"]`)].at(-1);
  firstCell(isEmpty(last) ? last : addAfter(last)).focus();
}

/** @param {PageElement} [row] */
function goTo(row) {
  row?.scrollIntoView({ block: "center" });
  firstCell(row)?.focus();
}

/** @param {PageElement} row */
async function showMore(row) {
  const id = await storedId(row);
  if (!id) return;
  const link = Object.assign(document.createElement("a"), { href: `${table.dataset.pages}${id}/`, hidden: true });
  link.dataset.working = "";
  row.lastElementChild.append(link);
  link.click();
  link.remove();
}

table?.addEventListener("click", ({ target }) => {
  if (target.closest("[data-adds-row]")) another(target.closest("tr"));
  else if (target.closest("[data-more]")) showMore(target.closest("tr"));
});
table?.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-looked]")) return;
  const record = recordOf(target.closest("tr"));
  record.stored.look_again ??= target.parentElement.textContent;
  record.set("look_again", "");
  target.disabled = true;
});
table?.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || !document.getElementById("blank-row")) return;
  event.preventDefault();
  another(event.target.closest("tr"));
});
// Before the shared paste, which would run on into the rows of the steps below.
table?.addEventListener("paste", (event) => {
  const { length } = copiedRows(event);
  let row = event.target.closest("tr");
  if (length < 2 || !isEmpty(row) || !document.getElementById("blank-row")) return;
  if (length > MOST_PASTED) {
    event.preventDefault();
    toast(interpolate(gettext("Nothing was pasted. For more than %s rows, use Import."), [MOST_PASTED]));
    return;
  }
  for (let count = 1; count < length; count += 1) row = addAfter(row);
});

document.addEventListener("click", (event) => {
  const row = table?.querySelector(`[data-step="${event.target.dataset?.goesTo}"]`);
  if (!row) return;
  event.preventDefault();
  goTo(row);
});
const query = new URLSearchParams(location.search);
goTo([...(table?.querySelectorAll("tbody tr") ?? [])].find(({ dataset }) => dataset.id === query.get("error") || dataset.step === query.get("step")));

const enlarger = document.querySelector("[data-enlarges]");
/** @param {boolean} isLarge */
function enlarge(isLarge) {
  document.body.classList.toggle("projected", isLarge);
  enlarger.ariaPressed = String(isLarge);
}
if (enlarger) enlarge(Boolean(kept("projected")));
enlarger?.addEventListener("click", () => {
  enlarge(enlarger.ariaPressed !== "true");
  keep("projected", enlarger.ariaPressed === "true" || undefined);
});
