// The review's pages reload after each action, so text that is not yet sent is kept across that.

import { leave } from "../navigation.js";
import { newKey } from "../network.js";
import { keep, kept } from "../storage.js";

for (const form of document.querySelectorAll("[data-draft]")) {
  const name = `draft ${document.body.dataset.api} ${form.dataset.draft}`;
  const text = form.querySelector("textarea");
  const opener = form.closest(".write");
  const draft = kept(name);
  if (draft?.text && !text.value) {
    text.value = draft.text;
    // It may have been stored with its answer lost, so it is sent again as the same write.
    form.dataset.key = draft.key;
    for (let fold = opener; fold; fold = fold.parentElement.closest("details")) fold.open = true;
  }
  opener?.querySelector("summary").addEventListener("click", () => setTimeout(() => text.focus()));
  form.addEventListener("input", () => {
    form.dataset.key = newKey();
    keep(name, { text: text.value, key: form.dataset.key });
  });
  form.addEventListener("sent", () => {
    keep(name);
    form.reset();
  });
}

const linked = location.hash.startsWith("#thread-") && document.getElementById(location.hash.slice(1));
if (linked) linked.open = true;

document.getElementById("new-link")?.addEventListener("sent", ({ detail: { data } }) => {
  const dialog = document.getElementById("issued-link");
  document.getElementById("link-url").value = data.url;
  document.getElementById("link-local").hidden = !["localhost", "127.0.0.1", "[::1]"].includes(new URL(data.url).hostname);
  dialog.addEventListener("close", () => leave());
  dialog.showModal();
});
