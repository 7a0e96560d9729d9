// When someone else has changed the study, the forms catch up along with the results.

import { renderedValuesOf } from "./fields.js";
import { identityOf, recordOf, urlOf } from "./forms.js";
import { fetchReply } from "./network.js";
import { entries, inTurn } from "./saving.js";

let writesByOthers = Number(document.body.dataset.writes);

document.body.addEventListener("htmx:afterOnLoad", ({ detail }) => {
  const writes = detail.xhr.getResponseHeader("Study-Writes");
  if (writes === null || writes - entries.length === writesByOthers) return;
  writesByOthers = writes - entries.length;
  document.body.dispatchEvent(new Event("changed-elsewhere"));
});

/** @param {PageElement} form */
const purposeOf = (form) => JSON.stringify([form.dataset.record, identityOf(form)]);
/**
 * The address that gives a form afresh.
 * @param {PageElement} form
 */
const sourceOf = (form) => form.dataset.source ?? location.href;

/**
 * By purpose. Rows of a table share theirs, and are told apart only by their addresses.
 * @param {PageElement[]} forms
 */
function uniqueForms(forms) {
  const found = new Map();
  for (const form of forms.filter((each) => Object.keys(identityOf(each)).length)) {
    found.set(purposeOf(form), found.has(purposeOf(form)) ? undefined : form);
  }
  return found;
}

/**
 * @param {PageElement[]} forms
 * @param {string} source
 */
async function catchUp(forms, source) {
  const { ok, text } = await fetchReply(source);
  if (!ok) return;
  const fresh = [...new DOMParser().parseFromString(text, "text/html").querySelectorAll("[data-record]")];
  const byUrl = new Map(fresh.filter(urlOf).map((form) => [urlOf(form), form]));
  const [uniqueHere, uniqueThere] = [forms, fresh].map(uniqueForms);
  for (const form of forms) {
    const record = recordOf(form);
    // A table's rows are no one purpose's, even while there is only one of them.
    const isOfOnePurpose = !form.closest("tbody")?.querySelector("template[data-spare]") && uniqueHere.get(purposeOf(form));
    const twin = byUrl.get(record.url) ?? (isOfOnePurpose && uniqueThere.get(purposeOf(form)));
    // What is being typed keeps its old version, so that its save still meets any clash.
    if (!twin || record.hasTyping || purposeOf(twin) !== purposeOf(form)) continue;
    if (urlOf(twin) === record.url && (!record.url || Number(twin.dataset.version) === record.version)) continue;
    record.adopt({ ...renderedValuesOf(twin), id: twin.dataset.id, version: Number(twin.dataset.version) });
    record.url = urlOf(twin);
  }
}

document.body.addEventListener("changed-elsewhere", () =>
  inTurn(async () => {
    const forms = [...document.querySelectorAll("#main [data-record]")];
    for (const source of new Set(forms.map(sourceOf))) await catchUp(forms.filter((form) => sourceOf(form) === source), source);
  }),
);
