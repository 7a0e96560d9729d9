// The comparison matrix: its derived lower half, each judgment read back, and pasting it whole.

import { messagesOf } from "./fields.js";
import { once } from "./forms.js";
import { inTurn, send, settle } from "./saving.js";
import { copiedRows } from "./table.js";
import { leaveWithToast } from "./toast.js";

const matrix = document.getElementById("matrix");
let shown;

function show() {
  const readings = JSON.parse(document.getElementById("readings").textContent);
  for (const cell of matrix.querySelectorAll("[data-mirror]")) cell.textContent = readings[cell.dataset.mirror]?.[0] ?? "";
  const pair = shown && (readings[shown.dataset.pair]?.[1] ?? gettext("This pair has not been judged."));
  document.getElementById("reading").textContent = pair ?? gettext("Select a cell to read it as a sentence.");
}

matrix.addEventListener("focusin", ({ target }) => {
  shown = target.closest("td");
  show();
});
document.getElementById("live").addEventListener("htmx:afterSwap", show);
show();

matrix.addEventListener("paste", (event) => {
  const { paste: url, comparison, expert } = matrix.dataset;
  if (!url || copiedRows(event).length < matrix.tBodies[0].rows.length) return;
  event.preventDefault();
  const text = event.clipboardData.getData("text/plain");
  once(matrix, async () => {
    await settle();
    const answer = await inTurn(() => send("POST", url, { text, comparison, expert }));
    if (answer.ok) return leaveWithToast(gettext("The matrix was pasted."), answer.entry);
    document.getElementById("paste-error").textContent = [gettext("Nothing was pasted."), ...messagesOf(answer.data)].join("\n");
    return false;
  });
});
