// The Tasks page: keys, buttons and pasting.

import { commentsOn } from "../comments.js";
import { showErrors } from "../fields.js";
import { TYPING_PAUSE, delayOf, once } from "../forms.js";
import { unsaved } from "../saving.js";
import { copiedRows } from "../table.js";
import { Editor } from "./editor.js";
import { taskOf } from "./rows.js";
import { MOVES } from "./tree.js";

const ARROWS = { ArrowRight: "indent", ArrowLeft: "outdent", ArrowUp: "up", ArrowDown: "down" };
const CHOOSING_PAUSE = 150;
const ROWS_IN_SIGHT = 30;

const readJson = (id) => JSON.parse(document.getElementById(id).textContent);
const table = document.getElementById("outline");
const editor = new Editor(table, readJson("outline-data"));
const pasteForm = document.getElementById("paste-form");

function actionFor({ key, altKey, shiftKey, ctrlKey, metaKey, repeat, target }) {
  const task = editor.current;
  const command = ctrlKey || metaKey;
  const inTitle = target.name === "title";
  const isEmpty = inTitle && !target.value && !task.children.length;
  if (altKey && shiftKey && ARROWS[key]) return () => editor.move(ARROWS[key]);
  if (command && shiftKey && (key === "Backspace" || key === "Delete")) return () => repeat || editor.remove();
  if (key === "Enter" && !shiftKey && (inTitle || task === editor.rows.visible.at(-1))) return () => editor.add();
  // A key held down to clear a name must not go on to delete the row, and then the next.
  const isBlank = isEmpty && !["plan", "activity", "failure"].some((name) => task.record.get(name));
  if (key === "Backspace" && isBlank && !repeat) return () => editor.remove();
  const tabMove = shiftKey ? "outdent" : "indent";
  if (key === "Tab" && isEmpty && task.isDraft && MOVES[tabMove](task)) return () => editor.move(tabMove);
  if (inTitle && !altKey && !shiftKey && (key === "ArrowUp" || key === "ArrowDown")) {
    const { visible } = editor.rows;
    return () => editor.show(visible[visible.indexOf(task) + (key === "ArrowUp" ? -1 : 1)] ?? task);
  }
  return undefined;
}

table.addEventListener("keydown", (event) => {
  const action = pasteForm && event.target.name && !event.isComposing && actionFor(event);
  if (!action) return;
  event.preventDefault();
  action();
});

document.addEventListener("keydown", (event) => {
  // On a Persian or Thai layout the key has no Latin letter, and goes by its place.
  const key = (/^[a-z]$/i.test(event.key) ? event.key : event.code.replace("Key", "")).toLowerCase();
  if (!pasteForm || !(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || event.target.closest("dialog")) return;
  // Text that is still being typed has the browser's own undo.
  if (event.target.matches("textarea") && unsaved.has(editor.current.record)) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) editor.redo();
  else editor.undo();
});

table.addEventListener("focusin", ({ target }) => editor.drawing || editor.select(taskOf(target)));
table.addEventListener("focusout", ({ target }) => editor.drawing || editor.commit(taskOf(target)));
table.addEventListener("input", ({ target }) => {
  editor.set(taskOf(target), target.name, target.value, target.options ? CHOOSING_PAUSE : TYPING_PAUSE);
});
table.addEventListener("change", (event) => {
  const { name, value } = event.target;
  const task = taskOf(event.target);
  if (task.record.get(name).trim() !== value.trim()) editor.set(task, name, value, delayOf(event));
});
table.addEventListener("click", ({ target }) => {
  const task = target.closest(".fold") && taskOf(target);
  if (!task) return;
  task.folded = !task.folded;
  editor.rows.draw(editor.goal);
});

async function paste(text) {
  const answer = await editor.paste(text);
  const dialog = pasteForm.closest("dialog");
  showErrors(pasteForm, answer.ok ? {} : answer.data);
  pasteForm.elements.text.value = answer.ok ? "" : text;
  if (answer.ok) dialog.close();
  else if (!dialog.open) dialog.showModal();
}

addEventListener(
  "paste",
  (event) => {
    if (!pasteForm || !document.activeElement.matches("body, #outline [name=title]")) return;
    const rows = copiedRows(event);
    if (rows.length === 1 && rows[0].length === 1) return;
    event.preventDefault();
    paste(event.clipboardData.getData("text/plain"));
  },
  { capture: true },
);
pasteForm?.addEventListener("submit", (event) => {
  event.preventDefault();
  once(pasteForm, () => paste(pasteForm.elements.text.value));
});

for (const button of document.querySelectorAll("[data-do]")) {
  const name = button.dataset.do;
  button.addEventListener("click", () => (name in MOVES ? editor.move(/** @type {keyof typeof MOVES} */ (name)) : editor[name]()));
}
for (const button of document.querySelectorAll("[data-turn]")) {
  button.addEventListener("click", () => {
    editor.rows.page += Number(button.dataset.turn);
    editor.rows.draw(editor.goal);
    editor.show(editor.rows.shown[0]);
  });
}
table.addEventListener("selected", () => {
  const task = editor.current;
  for (const button of document.querySelectorAll("[data-do]")) {
    const name = button.dataset.do;
    button.disabled = name in MOVES ? !MOVES[name](task) : name === "remove" && !task.parent;
  }
  const link = document.getElementById("rate-link");
  const stored = [task, task.parent, editor.goal].find((each) => each?.record.id);
  link.search = `task=${stored.record.id}`;
  const comment = document.getElementById("comment-link");
  if (comment) comment.setAttribute("href", commentsOn(`step:${stored.record.id}`));
  link.querySelector("span").textContent = stored.parent ? interpolate(gettext("Conditions of %s"), [stored.number]) : gettext("Conditions of the job");
});

document.getElementById("outline-results").addEventListener("htmx:afterSwap", () => {
  const figures = readJson("outline-figures");
  editor.rows.showFigures(figures);
  table.dispatchEvent(new Event("selected"));
});
// Figures and step numbers must come from the same outline, whoever has changed it.
document.body.addEventListener("changed-elsewhere", () => editor.reload());

function showLinkedTask() {
  const task = editor.goal.walk().find(({ record }) => location.hash === `#task-${record.id}`);
  if (task) editor.show(task, task.children.length ? "title" : "failure");
}
addEventListener("hashchange", showLinkedTask);
// Rows are slow to lay out, so those in sight are painted before the rest are made.
editor.rows.draw(editor.goal, undefined, ROWS_IN_SIGHT);
requestAnimationFrame(() => setTimeout(() => editor.rows.draw(editor.goal)));
editor.select(editor.goal);
/** @type {HTMLElement} */ (document.querySelector("#outline-empty:not([hidden]) [data-do]"))?.focus();
showLinkedTask();
