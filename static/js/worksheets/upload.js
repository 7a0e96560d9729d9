// Puts the chosen file into its form as Base64, read afresh for each try, before the form is sent.

import { showErrors } from "../fields.js";
import { MOST_BYTES, base64Of } from "../files.js";
import { leaveWithToast } from "../toast.js";

const ready = new WeakSet();

async function attach(form) {
  const [file] = form.querySelector("[type=file]").files;
  const refuse = (cause) => showErrors(form, { file: cause });
  if (!file && form.dataset.needsFile) return refuse(form.dataset.needsFile);
  if (file?.size === 0) return refuse(gettext("This file is empty."));
  if (file?.size > Number(form.dataset.mostBytes)) return refuse(form.dataset.tooLarge);
  if (file?.size > MOST_BYTES) {
    return refuse(gettext("A file may hold 14 MB. Keep only the columns with the run, its time and its status."));
  }
  try {
    form.elements.file.value = file ? await base64Of(file) : "";
  } catch {
    return refuse(gettext("The file has changed since you chose it. Choose it again."));
  }
  form.elements.name.value = file?.name ?? "";
  ready.add(form);
  // A form ignores a request to submit while its last submit event is still being handled.
  return setTimeout(() => form.requestSubmit());
}

document.addEventListener(
  "submit",
  (event) => {
    if (!event.target.matches(".upload") || ready.delete(event.target)) return;
    event.preventDefault();
    event.stopPropagation();
    attach(event.target);
  },
  { capture: true },
);

// The answer says which rows and columns were left out, and that must be seen.
document.addEventListener("sent", ({ target, detail }) => {
  if (!target.matches(".upload")) return;
  target.reset();
  leaveWithToast([target.dataset.stored ?? gettext("Times stored."), ...(detail.data.warnings ?? [])].join(" "), detail.entry);
});
