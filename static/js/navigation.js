// Leaving a page: after its saves, and with a question only if one of them has failed.

import { askToGoAhead } from "./dialogs.js";
import { isAllSaved, isFailing, settle } from "./saving.js";

const LOOK_EVERY = 100;
let isLeaving = false;

/** The question is our own, since iOS never shows the browser's. */
async function mayLeave() {
  let isSettled = false;
  const settled = settle().then(() => {
    isSettled = true;
  });
  while (!isSettled && !isFailing()) await Promise.race([settled, new Promise((resolve) => setTimeout(resolve, LOOK_EVERY))]);
  return (
    isAllSaved() ||
    askToGoAhead({
      detail: gettext("A change on this page is not saved"),
      effects: [gettext("It is lost if you leave or reload the page now.")],
      yes: gettext("Leave without it"),
      no: gettext("Stay"),
    })
  );
}

/**
 * Go to an address, or else load this page again. Resolves to whether the page is being left.
 * @param {string} [url]
 */
export async function leave(url) {
  if (!(await mayLeave())) return false;
  isLeaving = !isAllSaved();
  if (url) location.assign(url);
  else location.reload();
  return true;
}

addEventListener("beforeunload", (event) => {
  if (!isLeaving && !isAllSaved()) event.preventDefault();
  isLeaving = false;
});
// Safari's Back brings a page back as it was left, with old figures and its buttons still busy.
addEventListener("pageshow", ({ persisted }) => persisted && isAllSaved() && location.reload());

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]:not([data-working], [download], [target], [href^='#'])");
  if (!link || isAllSaved() || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  leave(link.href);
});
// Signing out, and filters.
document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (event.defaultPrevented || isAllSaved() || form.matches("[method=dialog], [data-send], [data-record]")) return;
  event.preventDefault();
  if (!(await mayLeave())) return;
  isLeaving = true;
  HTMLFormElement.prototype.submit.call(form);
});
