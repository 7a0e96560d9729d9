// The event tree page: the dialogs for a fork and for a path, and the PNG.

import { showErrors } from "../fields.js";
import { fetchReply } from "../network.js";
import { settle } from "../saving.js";
import { downloadPng } from "../pictures.js";

function open(id, from, values) {
  const dialog = document.getElementById(id);
  const { branch } = from.closest("[data-branch]").dataset;
  for (const [name, value] of Object.entries({ ...values, branch })) {
    for (const field of dialog.querySelectorAll(`[name=${name}]`)) field.value = value;
  }
  for (const form of dialog.querySelectorAll("form")) showErrors(form, {});
  dialog.showModal();
  return dialog;
}

document.addEventListener("click", async ({ target }) => {
  const { fork, path, node, heading, png, name } = target.closest("[data-fork], [data-path], [data-png]")?.dataset ?? {};
  if (png) {
    await settle();
    downloadPng(await fetchReply(png), name);
  } else if (path) {
    open("path", target, JSON.parse(path));
  } else if (fork !== undefined) {
    open("fork", target, { address: fork, node }).querySelector("h2 bdi").textContent = heading;
  }
});
