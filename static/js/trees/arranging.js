// Changes to the tree's structure, and taking them back.

import { entries, inTurn, send } from "../saving.js";
import { sendUndo, toast, toastRefusal } from "../toast.js";
import { childrenOf, editor, goTo, mayLeaveForm, panel, parentOf, redraw, selected, view } from "./drawing.js";

const nodes = editor.dataset.nodes;
/** Entries that have been undone, and the undos themselves. */
const spent = new Set();
let undos = [];
let lastSeen;

async function write(request) {
  if (!(await mayLeaveForm())) return undefined;
  const answer = await inTurn(request);
  if (answer.ok) return answer;
  toastRefusal(answer);
  // It may have been refused for what someone else has done, which the page must then show.
  await redraw();
  return undefined;
}

const act = (gate, action, body) => write(() => send("POST", `${nodes}${gate}/${action}/`, body));

/** The box itself if it is a gate, or else the gate that it is under. */
export function gateFor(box) {
  const gate = "gate" in box.dataset ? box : parentOf(box);
  if (!gate) toast(gettext("An event has no inputs. Change its type to a gate first."));
  return gate?.dataset.node;
}

/** A box as it can be held on to while the diagram is redrawn. */
export const held = (box) => ({ name: box.dataset.name, node: box.dataset.node, from: parentOf(box)?.dataset.node });

export async function add(kind) {
  if (!(await mayLeaveForm())) return false;
  // The form may just have made the selected box a gate, before the diagram shows it.
  const chosen = panel.querySelector(`[data-id="${view.at}"] [name=kind]`)?.value;
  const under = chosen && !["basic", "house", "initiator"].includes(chosen) ? view.at : view.under ?? gateFor(selected());
  const answer = under && (await write(() => send("POST", nodes, { kind, under })));
  if (answer) await goTo(answer.data.id, under);
  return Boolean(answer);
}

export async function define(name, kind) {
  const under = view.at;
  const answer = await (kind ? write(() => send("POST", nodes, { name, kind })) : act(under, "remove-input", { name }));
  if (answer) await (kind ? goTo(answer.data.id, under) : goTo(under, view.under));
}

export async function share({ name, node }, gate) {
  if (gate && (await act(gate, "add-input", { name }))) await goTo(node, gate);
}

export async function move({ name, node, from }, to, place) {
  if (!from) return toast(gettext("The top event has no gate to move from. Share it instead."));
  return to && (await act(from, "move-input", { name, to, place })) && goTo(node, to);
}

export async function shift(step) {
  const box = selected();
  const siblings = view.under ? childrenOf(parentOf(box)) : [];
  const place = siblings.indexOf(box) + step;
  if (siblings[place]) await move(held(box), view.under, place);
}

export async function remove(keep = false) {
  const box = selected();
  const { name, from } = held(box);
  if (!from) return toast(gettext("A whole tree is deleted from the list of trees."));
  const above = parentOf(parentOf(box))?.dataset.node;
  const answer = await act(from, "remove-input", { name, keep });
  if (!answer) return undefined;
  await goTo(from, above);
  const text = keep ? gettext("%s now heads a tree of its own.") : gettext("%s was taken out, with all that only it uses.");
  return toast(interpolate(text, [name]), answer.entry, undo);
}

async function takeBack(entry) {
  const answer = await write(() => sendUndo(entry));
  if (answer) await goTo(view.at, view.under);
  return answer?.entry;
}

export async function undo(wanted) {
  if (!(await mayLeaveForm())) return;
  const entry = wanted ?? entries.findLast((each) => !spent.has(each));
  if (!entry) {
    toast(gettext("Nothing to undo on this page. History has the earlier changes."));
    return;
  }
  if (lastSeen !== entries.at(-1)) undos = [];
  const undone = await takeBack(entry);
  // One that cannot be undone must not stand in the way of those before it.
  spent.add(entry);
  if (!undone) return;
  spent.add(undone);
  undos.push(undone);
  lastSeen = entries.at(-1);
}

export async function redo() {
  if (lastSeen === entries.at(-1) && undos.length && (await takeBack(undos.at(-1)))) {
    undos.pop();
    lastSeen = entries.at(-1);
  }
}
