// Earlier entries of a column, offered again beneath the cell. None is taken unless it is chosen.

import { announce } from "./cells.js";

const MOST = 6;
/** @type {{ [column: string]: string[] }} */
const stored = JSON.parse(document.getElementById("offered")?.textContent ?? "{}");
const list = Object.assign(document.createElement("ul"), { id: "offers", className: "offers", role: "listbox", ariaLabel: gettext("Earlier entries"), hidden: true });
document.querySelector("main").append(list);

/** @type {PageElement} */
let cell;
let chosen = -1;

/** Factors are a list, of which the last is being typed. */
const partsOf = (control) => (control.name === "factors" ? control.value.split(";") : [control.value]).map((part) => part.trim());

/** @param {number} place */
function choose(place) {
  chosen = place;
  for (const [at, item] of [...list.children].entries()) item.ariaSelected = String(at === place);
  if (place < 0) cell?.removeAttribute("aria-activedescendant");
  else cell.setAttribute("aria-activedescendant", list.children[place].id);
}

function close() {
  choose(-1);
  list.hidden = true;
}

/** @param {PageElement} control */
function offer(control) {
  const parts = partsOf(control);
  const words = parts.at(-1).toLowerCase().split(/\s+/);
  const others = [...control.closest("table").querySelectorAll(`[name="${control.name}"]`)].filter((each) => each !== control);
  const every = new Set([...others.flatMap(partsOf), ...(stored[control.name] ?? [])]);
  const fits = (text) => text && !parts.includes(text) && words.every((word) => ` ${text.toLowerCase()}`.includes(` ${word}`));
  const found = control.value.trim() ? [...every].filter(fits).slice(0, MOST) : [];
  list.replaceChildren(...found.map((textContent, at) => Object.assign(document.createElement("li"), { textContent, id: `offer-${at}`, role: "option", dir: "auto" })));
  cell = control;
  choose(-1);
  list.hidden = !found.length;
  const { left, bottom } = control.getBoundingClientRect();
  Object.assign(list.style, { left: `${Math.min(left, innerWidth - list.offsetWidth - 8) + scrollX}px`, top: `${bottom + scrollY}px` });
}

/** @param {Element} item */
function take(item) {
  cell.value = [...partsOf(cell).slice(0, -1), item.textContent].join("; ");
  announce(cell);
  close();
}

document.addEventListener("input", ({ target }) => target.matches("[data-offers] textarea") && offer(target));
document.addEventListener("focusout", close);
list.addEventListener("pointerdown", (event) => {
  event.preventDefault();
  if (event.target !== list) take(/** @type {Element} */ (event.target));
});
addEventListener(
  "keydown",
  (event) => {
    if (list.hidden || event.isComposing) return;
    const { key } = event;
    const step = { ArrowDown: 1, ArrowUp: -1 }[key];
    const takes = chosen >= 0 && (key === "Enter" || key === "Tab");
    if (step) choose(Math.max(-1, Math.min(list.children.length - 1, chosen + step)));
    else if (takes) take(list.children[chosen]);
    else if (key === "Escape") close();
    if (!step && key !== "Escape" && !(takes && key === "Enter")) return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);
