// One short message at a time, with Undo where it reports a write.

import { messagesOf } from "./fields.js";
import { inTurn, send, settle } from "./saving.js";

const SHOWN_FOR = 15000;
const element = document.getElementById("toast");
const [undoButton, closeButton] = element.querySelectorAll("button");
let timer;

export const sendUndo = (entry) => send("POST", `${document.body.dataset.api}history/${entry}/undo/`);

async function undoAndReload(entry) {
  await settle();
  const answer = await inTurn(() => sendUndo(entry));
  if (!answer.ok) return toast(messagesOf(answer.data).join(" "));
  await settle();
  return location.reload();
}

export function toast(text, entry, undo = undoAndReload) {
  if (!text) return;
  element.hidden = false;
  element.querySelector("span").textContent = text;
  document.getElementById("announcer").textContent = text;
  undoButton.hidden = !entry;
  undoButton.onclick = () => {
    element.hidden = true;
    undo(entry);
  };
  clearTimeout(timer);
  timer = setTimeout(() => (element.hidden = !element.matches(":hover, :focus-within")), SHOWN_FOR);
}

export function toastAfterReload(text, entry) {
  sessionStorage.setItem("toast", JSON.stringify([text, entry]));
}

closeButton.addEventListener("click", () => (element.hidden = true));
const carried = sessionStorage.getItem("toast");
sessionStorage.removeItem("toast");
if (carried) toast(...JSON.parse(carried));
