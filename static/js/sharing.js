// The pages of a team and of a study's members: showing a new invitation, and removing someone.

import { showErrors, valuesOf } from "./fields.js";
import { once, recordOf } from "./forms.js";
import { leave } from "./navigation.js";
import { inTurn } from "./saving.js";

const byId = (id) => document.getElementById(id);

byId("invite")?.addEventListener("sent", ({ detail: { data } }) => {
  const dialog = byId("invited");
  dialog.querySelector("[data-if-sent]").hidden = !data.sent;
  dialog.querySelector("[data-unless-sent]").hidden = data.sent;
  Object.assign(byId("invited-warnings"), { hidden: !data.warnings.length, textContent: data.warnings.join("\n") });
  byId("invited-url").value = data.url;
  byId("invited-message").value = data.message;
  dialog.addEventListener("close", () => leave());
  dialog.showModal();
});

// Through the row's record, which knows its version after a change of role.
for (const form of document.querySelectorAll("[data-removes]")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    once(form, async () => {
      const answer = await inTurn(() => recordOf(byId(form.dataset.removes)).remove(valuesOf(form)));
      return answer.ok ? leave() : showErrors(form, answer.data);
    });
  });
}
