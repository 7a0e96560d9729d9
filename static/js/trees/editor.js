// The fault tree editor: its toolbar, keys and mouse.

import { leave } from "../navigation.js";
import { settle } from "../saving.js";
import { toast } from "../toast.js";
import * as arranging from "./arranging.js";
import { boxes, childrenOf, editor, fetchAsShown, frame, goTo, mayLeaveForm, panel, parentOf, redraw, select, selected, toggle, treeUrl, view, viewport } from "./drawing.js";
import { finder } from "./finding.js";
import { downloadPng, downloadSvg } from "../pictures.js";

const DRAG_FROM = 6;
const DOUBLE_CLICK = 400;
const chooser = document.getElementById("choose");
let moving = false;
let isRemoving = false;
let lastPress = { at: 0, node: "" };
let clipboard;
let typedAhead;
let tail = Promise.resolve();

/** One after another, so that a quick second key acts on what the first one made. */
function queued(job) {
  tail = tail.then(job).catch(reportError);
}

/** For an action that ends in the label's field. What is typed meanwhile is meant for that field. */
function thenLabel(action) {
  const typed = { text: "", entered: false };
  typedAhead = typed;
  queued(async () => {
    const isDone = await action().finally(() => {
      if (typedAhead === typed) typedAhead = undefined;
    });
    const label = isDone && panel.querySelector("[name=label]:enabled");
    if (!label) return;
    label.value += typed.text;
    if (typed.text) label.dispatchEvent(new Event("input", { bubbles: true }));
    (typed.entered ? frame : label).focus();
  });
}

function typeAhead({ key }) {
  if (key === "Backspace") typedAhead.text = typedAhead.text.slice(0, -1);
  else if ([...key].length === 1) typedAhead.text += key;
  else if (key === "Enter" || key === "Escape") [typedAhead.entered, typedAhead] = [true, undefined];
}

function start(name) {
  if (["gate", "event", "edit"].includes(name)) thenLabel(actions[name]);
  else if (name !== "remove") queued(actions[name]);
  else if (!isRemoving) {
    // A second would take the gate above, which is selected only once the first is done.
    isRemoving = true;
    queued(actions.remove);
    queued(() => {
      isRemoving = false;
    });
  }
}

const openChooser = finder(
  chooser.querySelector(".finder"),
  (text) => `${treeUrl}search/?q=${text}${moving ? "&gates" : ""}`,
  (match) => {
    chooser.close();
    frame.focus();
    queued(() => (moving ? arranging.move(arranging.held(selected()), match.node) : arranging.share(match, arranging.gateFor(selected()))));
  },
);
finder(
  document.querySelector(".heading .finder"),
  (text) => `${treeUrl}search/?q=${text}`,
  async ({ node, elsewhere }) => {
    if (!(await mayLeaveForm())) return;
    if (elsewhere) leave(elsewhere);
    else await goTo(node).then(() => viewport.reveal(selected(), true));
    frame.focus();
  },
);

function choose(toMove) {
  moving = toMove;
  const title = toMove ? gettext("Move %s to which gate?") : gettext("Which gate or event should also go here, at %s?");
  chooser.querySelector("h2").textContent = interpolate(title, [selected().dataset.name]);
  chooser.querySelector("[data-does=detach]").hidden = !toMove;
  chooser.showModal();
  return openChooser();
}

async function relayout(changes) {
  Object.assign(view, { open: new Set(), closed: new Set(), ...changes });
  await redraw();
  viewport.fitReadably();
  viewport.reveal(selected(), true);
}

function hold(cut) {
  clipboard = { ...arranging.held(selected()), cut };
  toast(interpolate(cut ? gettext("Select a gate and press Ctrl+V to move %s there.") : gettext("Select a gate and press Ctrl+V to share %s with it."), [clipboard.name]));
}

async function paste() {
  if (!clipboard) return;
  const gate = arranging.gateFor(selected());
  await (clipboard.cut ? arranging.move : arranging.share)(clipboard, gate);
  if (clipboard.cut && view.at === clipboard.node) clipboard = undefined;
}

function sibling(step) {
  const box = selected();
  const row = view.under ? childrenOf(parentOf(box)).filter((each) => each.dataset.node) : [];
  return select(row[row.indexOf(box) + step]);
}

async function down() {
  if (selected().ariaExpanded === "false" || selected().dataset.home) return toggle(selected());
  return select(childrenOf(selected()).find((each) => each.dataset.node));
}

async function picture(save) {
  await settle();
  save(await fetchAsShown("diagram.svg"), boxes()[0].dataset.name);
}

const looking = {
  left: () => sibling(-1),
  right: () => sibling(1),
  up: () => select(parentOf(selected())),
  down,
  toggle: () => toggle(selected()),
  edit: async () => true,
  find: () => document.getElementById("find").select(),
  in: () => viewport.zoom(1.25),
  out: () => viewport.zoom(0.8),
  fit: () => viewport.fit(),
  all: () => relayout({ all: true }),
  top: () => select(boxes()[0]).then(() => relayout({ all: false, lit: null })),
  unlit: () => {
    view.lit = null;
    return goTo(view.at, view.under);
  },
  svg: () => picture(downloadSvg),
  png: () => picture(downloadPng),
};
const changing = {
  gate: () => arranging.add("or"),
  event: () => arranging.add("basic"),
  share: () => choose(false),
  move: () => choose(true),
  detach: () => {
    chooser.close();
    return arranging.remove(true);
  },
  earlier: () => arranging.shift(-1),
  later: () => arranging.shift(1),
  remove: () => arranging.remove(),
  undo: () => arranging.undo(),
  redo: arranging.redo,
  cut: () => hold(true),
  copy: () => hold(false),
  paste,
};
const actions = "editable" in editor.dataset ? { ...looking, ...changing } : looking;

const KEYS = { arrowleft: "left", arrowright: "right", arrowup: "up", arrowdown: "down", " ": "toggle", enter: "edit", "/": "find", "+": "in", "=": "in", "-": "out", 0: "fit", g: "gate", e: "event", delete: "remove", backspace: "remove" };
const ONCE_A_PRESS = ["remove", "gate", "event", "paste", "toggle"];
const WITH_CONTROL = { x: "cut", c: "copy", v: "paste", z: "undo", y: "redo" };
const WITH_ALT = { arrowleft: "earlier", arrowright: "later" };

frame.addEventListener("keydown", (event) => {
  if (typedAhead && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    typeAhead(event);
    return;
  }
  // By position where the layout has no Latin letters, so that the keys work in Persian and Thai.
  const key = /^Key/.test(event.code) && !/^[ -~]$/.test(event.key) ? event.code.slice(3).toLowerCase() : event.key.toLowerCase();
  const name = (event.ctrlKey || event.metaKey ? WITH_CONTROL : event.altKey ? WITH_ALT : KEYS)[key];
  if (!actions[name]) return;
  event.preventDefault();
  if (!event.repeat || !ONCE_A_PRESS.includes(name)) start(name === "undo" && event.shiftKey ? "redo" : name);
});
panel.addEventListener("keydown", (event) => {
  if (event.key !== "Escape" && !(event.key === "Enter" && event.target.matches("input"))) return;
  event.preventDefault();
  frame.focus();
});
// A box that has no words of its own takes those of the failure event that it is linked to.
panel.addEventListener("change", ({ target }) => {
  const what = target.name === "failure_event" && target.selectedOptions[0].dataset.what;
  const label = panel.querySelector("[name=label]");
  if (!what || label.value) return;
  label.value = what.replace(/\s+/g, " ");
  label.dispatchEvent(new Event("change", { bubbles: true }));
});
document.addEventListener("click", ({ target }) => {
  const { does, defines, name } = target.closest("[data-does], [data-defines]")?.dataset ?? {};
  if (does === "gate" || does === "event") frame.focus();
  if (does) start(does);
  else if (defines !== undefined) queued(() => arranging.define(name, defines));
});

frame.addEventListener("pointerdown", (press) => {
  const box = press.target.closest("[role=treeitem]");
  if (!box || press.button) return;
  const item = arranging.held(box);
  const onSymbol = Boolean(press.target.closest(".symbol"));
  const isSecond = press.timeStamp - lastPress.at < DOUBLE_CLICK && lastPress.node === item.node;
  lastPress = { at: press.timeStamp, node: onSymbol && item.node };
  const dragging = new AbortController();
  const { signal } = dragging;
  let dragged = false;
  const gateAt = (event) => event.target.closest?.("[data-gate]");
  const end = () => {
    dragging.abort();
    frame.classList.remove("dragging");
  };

  addEventListener("pointermove", (now) => {
    dragged ||= actions.move && item.node && Math.hypot(now.clientX - press.clientX, now.clientY - press.clientY) > DRAG_FROM;
    frame.classList.toggle("dragging", Boolean(dragged));
  }, { signal });
  addEventListener("pointercancel", end, { signal });
  addEventListener("pointerup", (now) => {
    end();
    const gate = gateAt(now)?.dataset.node;
    const sharing = now.ctrlKey || now.metaKey;
    if (dragged && gate && gate !== item.node) queued(() => (sharing ? arranging.share(item, gate) : arranging.move(item, gate)));
    else if (!dragged) queued(() => pressed(item, onSymbol && !isSecond));
  }, { signal });
});

async function pressed({ name, node, from }, onSymbol) {
  // Leaving a field saves it, and so may have redrawn the box that was pressed.
  const box = boxes().find((each) => (node ? each.dataset.node === node : each.dataset.name === name) && parentOf(each)?.dataset.node === from);
  await select(box);
  if (onSymbol && box && view.at === box.dataset.node) await toggle(selected());
}
