// What every editable table shares: moving by keyboard, and pasting a block from a spreadsheet.

import { wordingsOf } from "./choices.js";
import { controlsOf, focused } from "./fields.js";
import { toast } from "./toast.js";

const usable = (control) => !control.hidden && !control.disabled && control.type !== "hidden";
const cellsOf = (row) => controlsOf(row).filter(usable);
const columnOf = (control) => `${control.closest("td, th").cellIndex} ${control.name}`;

/** @param {PageElement} control */
const isOpen = (control) => CSS.supports("selector(:open)") && control.matches("select:open");

/** @param {PageElement} [control] */
export function focusAtEnd(control) {
  control?.focus();
  if (typeof control?.selectionStart === "number") control.setSelectionRange(control.value.length, control.value.length);
}

/**
 * @param {PageElement} control
 * @param {number} step
 */
export function neighbour(control, step) {
  const sibling = step > 0 ? "nextElementSibling" : "previousElementSibling";
  for (let row = control.closest("tr")[sibling]; row; row = row[sibling]) {
    const found = cellsOf(row).find((each) => columnOf(each) === columnOf(control));
    if (found) return found;
  }
  return undefined;
}

/** @param {{ clipboardData: DataTransfer }} event */
export function copiedRows(event) {
  const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
  const rows = [[]];
  // A spreadsheet puts quotes round a cell that has several lines.
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"\t\n]|"")*\n(?:[^"\t]|"")*)"|([^\t\r\n]*))(\t|\r?\n|$)/gy)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? plain);
    if (!end) break;
    if (end !== "\t") rows.push([]);
  }
  return rows;
}

/**
 * @param {PageElement} select
 * @param {string} text
 */
function optionFor(select, text) {
  return [...select.options].find((option) => wordingsOf(option).includes(text.trim().toLowerCase()));
}

/**
 * Fill cells right and down from one control. If anything has no place, nothing is changed.
 * @param {PageElement} start
 * @param {string[][]} rows
 */
function pasteBlock(start, rows) {
  const all = cellsOf(start.closest("tr")).filter((each) => each === start || each.type !== "checkbox").map(columnOf);
  const columns = all.slice(all.indexOf(columnOf(start)));
  const changes = [];
  let row = start.closest("tr");
  for (const [index, cells] of rows.entries()) {
    for (const [column, text] of cells.entries()) {
      const control = row && cellsOf(row).find((each) => columnOf(each) === columns[column]);
      const value = control?.options ? optionFor(control, text)?.value : text.trim();
      if (control && control.type !== "checkbox" && value !== undefined) changes.push([control, value]);
      else if (text.trim()) {
        const cause = control
          ? gettext("Nothing was pasted: “%(text)s” in row %(row)s is not one of the choices.")
          : gettext("Nothing was pasted: “%(text)s” in row %(row)s has no cell to go to.");
        return toast(interpolate(cause, { text, row: index + 1 }, true));
      }
    }
    row = /** @type {PageElement} */ (row?.nextElementSibling);
  }
  for (const [control, value] of changes) {
    control.value = value;
    control.dispatchEvent(new Event("change", { bubbles: true }));
  }
  return undefined;
}

document.addEventListener("keydown", (event) => {
  const control = event.target;
  if (event.defaultPrevented || event.altKey || event.isComposing || !control.matches(".editable [name]")) return;
  // In a closed list these keys would change the choice, where the user means to move on.
  if (control.options && /^(Arrow|Page|Home|End)/.test(event.key) && !isOpen(control)) event.preventDefault();
  const arrow = isOpen(control) ? 0 : { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const step = event.key === "Enter" ? (event.shiftKey ? -1 : 1) : arrow;
  if (!step) return;
  event.preventDefault();
  focusAtEnd(neighbour(control, step));
});

document.addEventListener("paste", (event) => {
  const control = focused();
  if (event.defaultPrevented || !control.matches(".editable [name]")) return;
  const rows = copiedRows(event);
  if (rows.length === 1 && rows[0].length === 1 && !control.options) return;
  event.preventDefault();
  pasteBlock(control, rows);
});
