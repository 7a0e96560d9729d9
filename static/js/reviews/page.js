// The review's pages: a thread that a link names, and a new read-only link.

import { leave } from "../navigation.js";

const linked = location.hash.startsWith("#thread-") && document.getElementById(location.hash.slice(1));
if (linked) linked.open = true;

document.getElementById("new-link")?.addEventListener("sent", ({ detail: { data } }) => {
  const dialog = document.getElementById("issued-link");
  document.getElementById("link-url").value = data.url;
  document.getElementById("link-local").hidden = !["localhost", "127.0.0.1", "[::1]"].includes(new URL(data.url).hostname);
  dialog.addEventListener("close", () => leave());
  dialog.showModal();
});
