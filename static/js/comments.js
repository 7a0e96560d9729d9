// Writing comments, on the review's pages and in the drawer of any editor.

import { newKey } from "./network.js";
import { keep, kept } from "./storage.js";

/** By item, for a page that draws its own links. */
export const openThreads = JSON.parse(document.getElementById("open-threads")?.textContent ?? "{}");

/** @param {string} item */
export const commentsOn = (item) => `${document.body.dataset.api.replace("/api/v1", "")}review/items/${item}/`;

/**
 * Pages reload after each action, and the drawer closes, so what is not yet sent is kept.
 * @param {PageElement} form
 */
function keepDraft(form) {
  const name = `draft ${document.body.dataset.api} ${form.dataset.draft}`;
  const text = form.querySelector("textarea");
  const opener = form.closest(".write");
  const draft = kept(name);
  if (draft?.text && text.value === text.defaultValue) {
    text.value = draft.text;
    // It may have been stored with its answer lost, so it is sent again as the same write.
    form.dataset.key = draft.key;
    for (let fold = opener; fold; fold = fold.parentElement.closest("details")) fold.open = true;
  }
  opener?.querySelector("summary").addEventListener("click", () => setTimeout(() => text.focus()));
  form.addEventListener("input", () => {
    form.dataset.key = newKey();
    keep(name, { text: text.value, key: form.dataset.key });
  });
  form.addEventListener("sent", () => {
    keep(name);
    form.reset();
  });
}

/** @param {PageElement} select */
function offerMembers(select) {
  const list = select.closest("#working, body").querySelector("#members-to-mention");
  const names = JSON.parse(list?.textContent ?? "[]");
  select.hidden = !names.length;
  select.append(...names.map((name) => new Option(name)));
  select.addEventListener("change", () => {
    const text = select.closest("form").querySelector("textarea");
    const before = text.value.slice(0, text.selectionStart);
    const start = text.selectionStart - Number(before.endsWith("@"));
    const gap = /[^\s@]$/.test(before) ? " " : "";
    text.setRangeText(`${gap}@${select.value} `, start, text.selectionEnd, "end");
    text.dispatchEvent(new Event("input", { bubbles: true }));
    select.value = "";
    text.focus();
  });
}

/** @param {PageElement} shown */
function countOnLinks({ dataset: { item, open } }) {
  openThreads[item] = Number(open);
  for (const link of document.querySelectorAll(`.remark[data-item="${item}"]`)) {
    link.querySelector("b").textContent = open === "0" ? "" : open;
    link.hidden = false;
  }
}

const prepared = new WeakSet();

/** @param {ParentNode} container */
export function prepareComments(container) {
  for (const each of container.querySelectorAll("[data-draft], [data-mentions], [data-open]")) {
    if (prepared.has(each)) continue;
    prepared.add(each);
    if (each.matches("[data-draft]")) keepDraft(each);
    else if (each.matches("select")) offerMembers(each);
    else if (each.dataset.item) countOnLinks(each);
  }
}

document.addEventListener("sent", async ({ target }) => {
  const shown = target.closest("#working[data-item]");
  if (!shown || target.dataset.then !== "stay") return;
  const place = shown.parentElement;
  await htmx.ajax("GET", shown.dataset.source, { target: place, source: place, select: "#working" }).catch(() => {});
  place.querySelector("h1")?.focus();
});
