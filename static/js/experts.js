// The panel's list: issuing links, and pasting several experts at once.

import { showErrors } from "./fields.js";
import { once } from "./forms.js";
import { leave } from "./navigation.js";
import { inTurn, send } from "./saving.js";
import { copiedRows } from "./table.js";
import { leaveWithToast } from "./toast.js";

const byId = (id) => document.getElementById(id);
const dialog = byId("link");
const order = dialog.querySelector("form");

for (const button of document.querySelectorAll("[data-link]")) {
  button.addEventListener("click", () => {
    const typed = (name) => button.closest("tr").querySelector(`[name=${name}]`).value;
    const hasLink = "hasLink" in button.dataset;
    dialog.querySelector("bdi").textContent = typed("name");
    order.dataset.send = button.dataset.link;
    byId("revoke").dataset.send = button.dataset.revoke;
    order.elements.reminder.checked = hasLink;
    if (order.elements.send) order.elements.send.checked = Boolean(typed("email"));
    for (const part of dialog.querySelectorAll("[data-if-linked]")) part.hidden = !hasLink;
    showErrors(order, {});
    dialog.showModal();
  });
}

order.addEventListener("sent", ({ target, detail: { data } }) => {
  if (target !== order) return;
  order.hidden = true;
  byId("issued").hidden = false;
  byId("link-sent").hidden = !data.sent;
  Object.assign(byId("link-warning"), { hidden: !data.warnings.length, textContent: data.warnings.join(" ") });
  byId("link-url").value = data.url;
  byId("link-message").value = data.message;
  dialog.querySelector("img").src = data.qr_code;
  dialog.querySelector("[data-copies]").focus();
  dialog.addEventListener("close", () => leave());
});

function unsentReminder({ expert, name, why_not: cause, message }) {
  const row = document.importNode(byId("unsent-reminder").content, true);
  row.querySelector("b").textContent = name;
  row.querySelector("span").textContent = cause;
  Object.assign(row.querySelector("textarea"), { id: `reminder-${expert}`, value: message, ariaLabel: name });
  row.querySelector("button").dataset.copies = `reminder-${expert}`;
  return row;
}

byId("remind")?.addEventListener("sent", ({ detail: { data } }) => {
  const unsent = data.reminders.filter(({ sent }) => !sent);
  const mailed = data.reminders.length - unsent.length;
  const said = interpolate(ngettext("%s expert was reminded by e-mail.", "%s experts were reminded by e-mail.", mailed), [mailed]);
  if (!unsent.length) return leaveWithToast(said);
  const shown = byId("reminded");
  shown.querySelector("p").textContent = `${mailed ? said : ""} ${gettext("Pass these on yourself. They are not shown again.")}`;
  shown.querySelector("ul").replaceChildren(...unsent.map(unsentReminder));
  shown.addEventListener("close", () => leave());
  return shown.showModal();
});

byId("new-expert")?.elements.name.addEventListener("paste", (event) => {
  const rows = copiedRows(event);
  if (rows.length === 1 && rows[0].length === 1) return;
  event.preventDefault();
  const { form } = event.target;
  const text = event.clipboardData.getData("text/plain");
  once(form, async () => {
    const answer = await inTurn(() => send("POST", `${form.dataset.send}paste/`, { text }));
    return answer.ok ? leaveWithToast(gettext("The experts were added."), answer.entry) : showErrors(form, answer.data);
  });
});
