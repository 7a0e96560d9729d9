import "./gestures.js";
import "./chart-files.js";
import "./choices.js";
import { prepareComments } from "./comments.js";
import { watchRecords } from "./forms.js";
import "./batches.js";
import "./live.js";
import "./resync.js";
import "./table.js";

// For the times that the server prints, in reports.
const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
// biome-ignore lint/suspicious/noDocumentCookie: The newer API is missing over plain HTTP.
document.cookie = `hra_zone=${encodeURIComponent(zone)}; path=/; max-age=31536000; samesite=lax`;

function prepare(container) {
  watchRecords(container);
  prepareComments(container);
  for (const time of container.querySelectorAll("time[datetime]")) {
    time.textContent = new Date(time.dateTime).toLocaleString(document.documentElement.lang, {
      dateStyle: "medium",
      timeStyle: "short",
    });
    time.title = zone;
  }
}

prepare(document);
document.body.addEventListener("htmx:afterSwap", ({ target }) => prepare(target));

// A picker closes like a menu, and opens with its search field ready.
document.addEventListener("click", ({ target }) => {
  for (const picker of document.querySelectorAll(".picker[open]")) picker.open = picker.contains(target);
});
document.addEventListener("keydown", ({ key, target }) => {
  const picker = key === "Escape" && target.closest(".picker[open]");
  if (!picker) return;
  picker.open = false;
  picker.querySelector("summary").focus();
});
for (const picker of document.querySelectorAll(".picker")) {
  picker.addEventListener("toggle", () => picker.open && picker.querySelector("input, a").focus());
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-copies]");
  if (!button) return;
  document.getElementById(button.dataset.copies).select();
  // The newer clipboard API is missing over plain HTTP, which is usual on a plant's network.
  if (document.execCommand("copy")) button.textContent = gettext("Copied");
});

const menu = document.querySelector(".rail .menu");
menu?.addEventListener("click", () => menu.setAttribute("aria-expanded", String(menu.getAttribute("aria-expanded") !== "true")));
