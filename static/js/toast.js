// One short message at a time, with Undo where it reports a write.

import { messagesOf } from "./fields.js";
import { leave } from "./navigation.js";
import { inTurn, send, settle } from "./saving.js";
import { keep, kept } from "./storage.js";

const SHOWN_FOR = 15000;
const element = document.getElementById("toast");
const [undoButton, closeButton] = element.querySelectorAll("button");
let timer = 0;

/**
 * The server refuses an undo that would lose later work, so it needs no word of what was seen.
 * @param {string} entry
 */
export const sendUndo = (entry) => send("POST", `${document.body.dataset.api}history/${entry}/undo/`, undefined, { seen: "" });

/** @param {string} entry */
async function undoAndReload(entry) {
  await settle();
  const answer = await inTurn(() => sendUndo(entry));
  return answer.ok ? leave() : toastRefusal(answer);
}

/**
 * @param {string} text
 * @param {string} [entry]
 * @param {(entry: string) => unknown} [undo]
 */
export function toast(text, entry, undo = undoAndReload) {
  element.hidden = false;
  element.querySelector("span").textContent = text;
  document.getElementById("announcer").textContent = text;
  undoButton.hidden = !entry;
  undoButton.onclick = () => {
    element.hidden = true;
    undo(entry);
  };
  clearTimeout(timer);
  timer = setTimeout(() => {
    element.hidden = !element.matches(":hover, :focus-within");
  }, SHOWN_FOR);
}

/** @param {import("./saving.js").Answer} answer */
export function toastRefusal({ cancelled, data }) {
  if (!cancelled) toast(messagesOf(data).join(" "));
}

/**
 * Leave for an address, or reload, and show the message there.
 * @param {string | undefined} text
 * @param {string} [entry]
 * @param {string} [url]
 */
export async function leaveWithToast(text, entry, url) {
  if (text) keep("toast", { text, entry, api: document.body.dataset.api });
  if (await leave(url)) return true;
  keep("toast");
  toast(`${text ?? ""} ${gettext("This page shows it once it is reloaded.")}`, entry);
  return false;
}

closeButton.addEventListener("click", () => {
  element.hidden = true;
});
const carried = kept("toast");
keep("toast");
if (carried) toast(carried.text, carried.api === document.body.dataset.api ? carried.entry : undefined);
