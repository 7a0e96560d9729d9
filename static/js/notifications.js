// What has been shown counts as read. It stays marked as new for as long as this page is open.

import { inTurn, send } from "./saving.js";

const list = document.querySelector("[data-read]");
const ids = [...document.querySelectorAll("[data-unread]")].map(({ dataset }) => Number(dataset.unread));
if (ids.length) {
  inTurn(() => send("POST", list.dataset.read, { up_to: ids[0], down_to: ids.at(-1) })).then(({ ok }) => {
    const count = document.querySelector("#bell b");
    const left = Number.parseInt(count?.textContent ?? "0", 10) - ids.length;
    if (ok && left > 0) count.firstChild.textContent = String(left);
    else if (ok) count?.remove();
  });
}
