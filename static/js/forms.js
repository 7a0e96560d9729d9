// Forms and table rows that talk to the API. docs/contributing/extending.md has the attributes.

import { controlsOf, renderedValuesOf, showErrors, showValue, valueIn, valuesOf, viewOf } from "./fields.js";
import { leave } from "./navigation.js";
import { HELD, Record } from "./record.js";
import { inTurn, send, settle } from "./saving.js";
import { leaveWithToast, toast, toastRefusal } from "./toast.js";

/** @typedef {import("./saving.js").Answer} Answer */

export const TYPING_PAUSE = 900;
/** @type {WeakMap<PageElement, Record>} */
const records = new WeakMap();
/**
 * By checkbox, the values that ticking it has put aside.
 * @type {WeakMap<PageElement, [string, unknown][]>}
 */
const displaced = new WeakMap();

/** @param {PageElement} root */
export function urlOf({ dataset: { record: collection, id, url } }) {
  return url ?? (id ? `${collection}${id}/` : undefined);
}

/**
 * The hidden inputs, which say what a row is about.
 * @param {PageElement} root
 */
export function identityOf(root) {
  return Object.fromEntries([...root.querySelectorAll("input[type=hidden][name]")].map(({ name, value }) => [name, value]));
}

/** @param {PageElement} root */
export function recordOf(root) {
  if (!records.has(root)) {
    const record = new Record({
      url: urlOf(root),
      collection: root.dataset.record,
      version: Number(root.dataset.version),
      stored: renderedValuesOf(root),
      identity: () => identityOf(root),
      view: {
        ...viewOf(root),
        isAboutSomethingElse: (current) =>
          Object.entries(identityOf(root)).some(([name, value]) => name in current && String(current[name] ?? "") !== value),
        showDeleted: () => leave(),
        showSaved: (answer, before) => offerUndo(root, answer, before),
      },
    });
    records.set(root, record);
  }
  return records.get(root);
}

/**
 * For a value that nobody on this page could type again, such as an expert's answer.
 * @param {PageElement} root
 * @param {Answer} answer
 * @param {Values} before
 */
function offerUndo(root, { data, entry }, before) {
  if (!root.dataset.replaced) return;
  const { view } = recordOf(root);
  const choices = controlsOf(root).filter((control) => !control.matches("[type=hidden], textarea"));
  const lost = choices.find(({ name }) => (before[name] || before[name] === 0) && String(before[name]) !== String(data[name]));
  if (lost) toast(`${root.dataset.replaced} ${interpolate(gettext("%s was “%s”."), view.describe(lost.name, before[lost.name]))}`, entry);
}

/**
 * Anything typed before this script arrived is saved like the rest.
 * @param {ParentNode} container
 */
export function watchRecords(container) {
  for (const root of container.querySelectorAll("[data-record]")) {
    if (records.has(root)) continue;
    const record = recordOf(root);
    for (const [name, value] of Object.entries(valuesOf(root))) {
      if (String(value) !== String(record.get(name) ?? "")) record.set(name, value, TYPING_PAUSE);
    }
  }
}

/**
 * How long a change waits for the rest of it.
 * @param {PageEvent<Event & { detail?: any }>} event
 */
export function delayOf({ type, target, detail }) {
  // Half a name may be another row's, and half a score another score.
  if (type === "input") return "savesWhenLeft" in target.dataset ? HELD : TYPING_PAUSE;
  return detail?.isPartial ? TYPING_PAUSE : 0;
}

/** @param {PageEvent<Event>} event */
function onEdit(event) {
  const { type, target } = event;
  const root = target.closest("[data-record]");
  if (!root || !target.name) return;
  recordOf(root).set(target.name, valueIn(root, target.name), delayOf(event));
  if (type === "change" && target.dataset.displaces) displace(root, target);
}

/**
 * The server empties the named fields while the box is ticked. Unticking it gives them back.
 * @param {PageElement} root
 * @param {PageElement} box
 */
function displace(root, box) {
  const record = recordOf(root);
  if (box.checked) {
    const names = box.dataset.displaces.split(" ");
    displaced.set(box, Object.entries(record.view.filledValues()).filter(([name]) => names.includes(name)));
    return;
  }
  for (const [name, value] of displaced.get(box) ?? []) {
    showValue(root, name, value);
    record.set(name, value);
  }
  displaced.delete(box);
}

/**
 * Does nothing while the same source is at work, or its page is being left.
 * @param {PageElement} source
 * @param {() => Promise<unknown>} job Resolves to true if the source is to stay out of use.
 */
export async function once(source, job) {
  if (source.ariaBusy === "true") return;
  source.ariaBusy = "true";
  if ((await job()) !== true) source.ariaBusy = null;
}

/** @param {PageElement} button */
async function clear(button) {
  const root = button.closest("[data-record]");
  const record = recordOf(root);
  // What was typed into it from now on would go with it.
  root.inert = true;
  const answer = await inTurn(() => record.remove());
  root.inert = answer.ok && Boolean(button.dataset.then);
  if (!answer.ok) button.focus();
  if (!answer.ok) return answer.cancelled ? undefined : showErrors(root, answer.data);
  if (button.dataset.then) return follow(button, answer);
  for (const { name } of root.querySelectorAll("[name]:not([type=hidden])")) showValue(root, name, "");
  Object.assign(record, { url: undefined, stored: valuesOf(root) });
  root.querySelector("[name]:not([type=hidden])").focus();
  return answer.entry && toast(button.dataset.done, answer.entry);
}

/** @param {PageElement} source */
async function act(source) {
  const isForm = source.matches("form");
  const { method = "POST", send: url, body: given, key } = source.dataset;
  const detail = { body: isForm ? valuesOf(source) : given && JSON.parse(given) };
  await settle();
  source.dispatchEvent(new CustomEvent("sending", { detail, bubbles: true }));
  const answer = await inTurn(() => send(method, url, detail.body, { key }));
  if (isForm) showErrors(source, answer.ok ? {} : answer.data);
  else if (!answer.ok) toastRefusal(answer);
  return answer.ok ? follow(source, answer) : source.querySelector("[aria-invalid]")?.focus();
}

/**
 * Resolves to true if what the source shows is out of date until the next page.
 * @param {PageElement} source
 * @param {Answer} answer
 */
async function follow(source, answer) {
  const { then = "reload", done } = source.dataset;
  source.dispatchEvent(new CustomEvent("sent", { detail: answer, bubbles: true }));
  if (then === "stay") return done && toast(done, answer.entry);
  await leaveWithToast(done, answer.entry, then === "reload" ? undefined : then.replace("{id}", answer.data?.id));
  return true;
}

document.addEventListener("input", onEdit);
document.addEventListener("change", onEdit);
// A field that is typed back to what it held raises no change.
document.addEventListener("focusout", ({ target }) => {
  const record = records.get(target.closest("[data-record]"));
  if (record?.held.has(target.name)) record.flush();
});
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.matches("[data-send], [data-record]")) return;
  event.preventDefault();
  if (form.matches("[data-send]")) once(form, () => act(form));
  else recordOf(form).flush();
});
document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (button?.matches("[data-send]")) once(button, () => act(button));
  else if (button?.matches("[data-remove]")) once(button, () => clear(button));
  else if (button?.dataset.opens) document.getElementById(button.dataset.opens).showModal();
  else if (button?.matches("[data-reloads]")) leave();
  else if (button?.matches("[data-closes]")) button.closest("dialog").close();
});
