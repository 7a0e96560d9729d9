// The dialog that adds an action to an error or a cause, without leaving the page.

import { showErrors } from "../fields.js";
import { recordOf } from "../forms.js";
import { settle } from "../saving.js";
import { toast } from "../toast.js";

const dialog = document.getElementById("new-action");
/** @type {PageElement} */
let row;

/**
 * Once what has been typed is saved. Undefined, with a message, for a row that has nothing in it.
 * @param {PageElement} root
 */
export async function storedId(root) {
  await settle();
  const id = recordOf(root).id ?? root.dataset.id;
  if (!id) toast(gettext("Say what the error is first."));
  return id;
}

document.addEventListener("click", async ({ target }) => {
  if (!target.closest("[data-adds-action]")) return;
  const root = target.closest("[data-record]");
  const id = await storedId(root);
  if (!id || dialog.open) return;
  row = root;
  for (const form of dialog.querySelectorAll("form")) {
    form.elements[dialog.dataset.field].value = id;
    showErrors(form, {});
  }
  dialog.showModal();
});

dialog?.addEventListener("sent", ({ target: form, detail: { data } }) => {
  const others = dialog.querySelector("[name=action]");
  if (!data.action) {
    others.prepend(new Option(`${data.number}. ${data.text.slice(0, 80)}`, data.id, true, true));
    others.form.hidden = false;
    form.reset();
  }
  const link = { className: "answer", dir: "auto", href: `${dialog.dataset.pages}?action=${others.value}`, textContent: others.selectedOptions[0].text };
  const place = row.querySelector(".answers");
  place.insertBefore(Object.assign(document.createElement("a"), link), place.querySelector("button"));
  dialog.close();
});
