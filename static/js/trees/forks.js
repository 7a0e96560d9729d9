// The event tree page: the dialog for one fork, and the PNG.

import { fetchReply } from "../network.js";
import { settle } from "../saving.js";
import { downloadPng } from "./pictures.js";

document.addEventListener("click", async ({ target }) => {
  const { fork, node, heading, png, name } = target.closest("[data-fork], [data-png]")?.dataset ?? {};
  if (png) {
    await settle();
    downloadPng(await fetchReply(png), name);
  } else if (fork !== undefined) {
    const dialog = document.getElementById("fork");
    for (const field of dialog.querySelectorAll("[name=address]")) field.value = fork;
    dialog.querySelector("[name=node]").value = node;
    dialog.querySelector("h2 bdi").textContent = heading;
    dialog.showModal();
  }
});
