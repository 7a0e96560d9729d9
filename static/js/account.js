import { leaveWithToast } from "./toast.js";

document.getElementById("new-token").addEventListener("sent", ({ detail, target }) => {
  const shown = document.getElementById("secret");
  shown.hidden = false;
  shown.querySelector("code").textContent = detail.data.secret;
  target.reset();
  htmx.trigger("#tokens", "refresh");
});

document.getElementById("confirmation")?.addEventListener("sent", ({ detail: { data } }) => {
  leaveWithToast(data.detail, undefined, location.pathname);
});
