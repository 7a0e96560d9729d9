// The diagram as the server draws it: which gates are open, and which box is selected.

import { leave } from "../navigation.js";
import { fetchReply, sessionHeaders } from "../network.js";
import { settle, unsaved } from "../saving.js";
import { toast } from "../toast.js";
import { Viewport } from "./viewport.js";

const LONGEST_QUERY = 1500;

export const editor = document.getElementById("editor");
export const frame = document.getElementById("viewport");
export const panel = document.getElementById("panel");
export const viewport = new Viewport(frame);
export const treeUrl = `${editor.dataset.trees}${editor.dataset.top}/`;

const given = new URLSearchParams(location.search);
const idsIn = (name) => new Set((given.get(name) ?? "").split(".").filter(Boolean));
const summary = document.getElementById("summary");

export const view = {
  open: idsIn("open"),
  closed: idsIn("closed"),
  all: given.has("all"),
  lit: given.get("lit"),
  at: given.get("at") ?? editor.dataset.top,
  under: given.get("under"),
};
let latest = 0;
let formOf;
let loading;
let drawing;

export const boxes = () => [...frame.querySelectorAll("[role=treeitem]")];
export const parentOf = (box) => box && document.getElementById(box.dataset.parent);
export const childrenOf = (box) => boxes().filter((each) => each.dataset.parent === box.id);

export function selected() {
  const drawn = boxes().filter((box) => box.dataset.node === view.at);
  return drawn.find((box) => parentOf(box)?.dataset.node === view.under) ?? drawn[0];
}

function query() {
  const parts = { at: view.at, under: view.under, lit: view.lit, open: [...view.open].join("."), closed: [...view.closed].join("."), all: view.all && "1" };
  return new URLSearchParams(Object.entries(parts).filter(([, value]) => value)).toString();
}

/**
 * Posted, since the open gates of a large tree are too many for an address.
 * @param {string} part
 */
export function fetchAsShown(part) {
  return fetchReply(treeUrl + part, { method: "POST", headers: sessionHeaders(), body: new URLSearchParams(query()) });
}

function showSelection() {
  const box = selected() ?? boxes().find((each) => each.dataset.node === view.under) ?? boxes()[0];
  [view.at, view.under] = [box.dataset.node, parentOf(box)?.dataset.node];
  frame.querySelector("[aria-selected=true]")?.removeAttribute("aria-selected");
  box.setAttribute("aria-selected", "true");
  frame.setAttribute("aria-activedescendant", box.id);
  for (const button of editor.querySelectorAll("[data-needs=parent]")) button.disabled = !view.under;
  editor.querySelector("[data-does=unlit]").hidden = !view.lit;
  // A long address would be refused, and a reload can do without the open gates.
  history.replaceState(null, "", `?${query().length < LONGEST_QUERY ? query() : `at=${view.at}`}`);
  return box;
}

/** What could not be saved must stay in sight, with its message. */
export async function mayLeaveForm() {
  await settle();
  if (!unsaved.size) return true;
  toast(gettext("Correct the marked field first, or put back what it held."));
  panel.querySelector("[aria-invalid]")?.focus();
  return false;
}

async function fetchForm(wanted) {
  // Until the new form is there, typing would go to the last one.
  panel.inert = true;
  const { ok, text } = await fetchReply(`${editor.dataset.trees}${wanted}/form/`);
  const html = ok && text;
  if (wanted !== formOf) return;
  if (!html) formOf = undefined;
  htmx.swap(panel, html || "", { swapStyle: "innerHTML", settleDelay: 0 });
  panel.inert = false;
  if (!html) toast(gettext("The form could not be loaded."));
}

function loadForm() {
  if (formOf !== view.at) {
    formOf = view.at;
    loading = fetchForm(formOf);
  }
  return loading;
}

export async function select(box) {
  if (!box) return;
  // One that is not defined has no form. Its gate's form can define it.
  const target = box.dataset.node ? box : parentOf(box);
  const [at, under] = [target.dataset.node, parentOf(target)?.dataset.node];
  if (at !== view.at && unsaved.size && !(await mayLeaveForm())) return;
  Object.assign(view, { at, under });
  viewport.reveal(showSelection());
  await loadForm();
}

/** The selected box keeps its place on the screen, whatever moves around it. */
export function redraw() {
  drawing = fetchDrawing();
  return drawing;
}

async function fetchDrawing() {
  const turn = ++latest;
  const { ok, status, text } = await fetchAsShown("drawing/");
  const html = ok && text;
  // Whoever waits for this one needs the diagram, so it waits for the one that took its place.
  if (turn !== latest) return void (await drawing);
  if (status === 404 && !unsaved.size) leave(editor.dataset.trees);
  editor.classList.toggle("outdated", !html);
  if (!html) return;
  const fresh = new DOMParser().parseFromString(html, "text/html");
  const before = selected()?.getBoundingClientRect();
  frame.querySelector("#canvas").replaceChildren(...fresh.querySelector("#canvas").childNodes);
  summary.replaceChildren(...fresh.querySelector("#summary").childNodes);
  htmx.process(summary);
  document.querySelector("h1").textContent = fresh.querySelector("h1").textContent;
  viewport.apply();
  const after = showSelection().getBoundingClientRect();
  if (before) frame.scrollBy(after.left - before.left, after.top - before.top);
  // The box that the form was for may have gone.
  if (formOf === view.at) document.body.dispatchEvent(new Event("redrawn"));
  else if (!unsaved.size) await loadForm();
}

/** So that a growing tree does not close up by itself. */
export function keepOpen() {
  if (view.all) return;
  for (const box of boxes()) if (box.ariaExpanded === "true") view.open.add(box.dataset.node);
}

export async function goTo(at, under) {
  keepOpen();
  Object.assign(view, { at: String(at), under });
  formOf = undefined;
  await redraw();
  keepOpen();
  viewport.reveal(showSelection());
  await loadForm();
}

export async function toggle(box) {
  if (box.dataset.home) return select(document.getElementById(box.dataset.home));
  if (!box.ariaExpanded) return undefined;
  const { node } = box.dataset;
  const closing = box.ariaExpanded === "true";
  keepOpen();
  view[closing ? "closed" : "open"].add(node);
  view[closing ? "open" : "closed"].delete(node);
  await redraw();
  return closing || viewport.reveal(childrenOf(selected())[0] ?? selected());
}

viewport.fitReadably();
viewport.reveal(showSelection(), true);
loadForm();
for (const name of ["saved", "run-changed", "run-ended"]) document.body.addEventListener(name, redraw);
