// Results that follow the saves, and the drawer in which a number opens to its working.

import { busySeconds } from "./network.js";
import { settle } from "./saving.js";
import { toast } from "./toast.js";

const drawer = document.getElementById("drawer");

document.addEventListener("click", async (event) => {
  if (event.target === drawer) drawer.close();
  const link = event.target.closest("a[data-working]");
  if (!link || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (["saving", "held"].includes(document.body.dataset.save)) await settle();
  const target = drawer.querySelector("div");
  target.replaceChildren();
  await htmx.ajax("GET", link.getAttribute("href"), { target, source: target, select: "#working" }).catch(() => {});
  if (!target.childElementCount) return toast(gettext("The working could not be loaded."));
  if (!drawer.open) drawer.showModal();
  drawer.querySelector("button").focus();
  return drawer.scrollTo(0, 0);
});
drawer.addEventListener("close", async () => {
  await settle();
  if (drawer.open) return;
  // What could not be saved must stay in sight, with its message.
  const refused = drawer.querySelector("[aria-invalid]") ?? drawer.querySelector("form:has(> .error:not(:empty)) input:not([type=hidden])");
  if (!refused) return drawer.querySelector("div").replaceChildren();
  drawer.showModal();
  return refused.focus();
});

document.body.addEventListener("htmx:beforeSwap", ({ detail }) => {
  // A lapsed sign-in answers with the sign-in page, which is no result.
  const redirected = new URL(detail.xhr.responseURL).pathname.startsWith("/sign-in/");
  if (redirected) detail.shouldSwap = false;
  detail.target.classList.toggle("outdated", !detail.shouldSwap);
});
// Others, and this user in another tab, may have changed the study while this tab was out of sight.
const refresh = () => document.hidden || document.body.dispatchEvent(new Event("saved"));
document.addEventListener("visibilitychange", refresh);
addEventListener("online", refresh);

// A panel that the reader has opened stays open when the results around it are refreshed.
let opened = [];
document.body.addEventListener("htmx:beforeSwap", ({ detail }) => {
  opened = [...detail.target.querySelectorAll("details[id][open]")].map(({ id }) => id);
});
document.body.addEventListener("htmx:afterSwap", ({ target }) => {
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
  // Figures that stand among inputs are filled in one by one, so that typing is not disturbed.
  for (const fresh of target.querySelectorAll("template[data-fills]")) {
    for (const place of document.querySelectorAll(`[data-shows="${fresh.dataset.fills}"]`)) place.replaceChildren(fresh.content.cloneNode(true));
  }
});
document.body.addEventListener("htmx:sendError", ({ target }) => target.classList.add("outdated"));

// Results that a busy server has turned away are asked for again. Until then they show as out of date.
const retries = new WeakMap();
document.body.addEventListener("htmx:responseError", ({ detail: { elt, xhr, requestConfig } }) => {
  const seconds = busySeconds((name) => xhr.getResponseHeader(name));
  if (!seconds || drawer.contains(elt)) return;
  const url = requestConfig.verb === "get" && elt.getAttribute("hx-get");
  clearTimeout(retries.get(elt));
  retries.set(elt, setTimeout(() => (url && elt.isConnected ? htmx.ajax("GET", url, { source: elt }) : refresh()), 1000 * seconds));
});
