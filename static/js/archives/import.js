// Sends the chosen file as the request's body, and lists why it was refused.

import { PREFER, follow, isHandedOver } from "../background.js";
import { fetchReply, newKey, sessionHeaders } from "../network.js";

const LONGEST_UPLOAD = 3600000;
const form = document.getElementById("import");
const chooser = document.getElementById("archive");
const refusal = document.getElementById("refusal");
const progress = document.getElementById("progress");
// One key for one choice of file, so that trying again after a lost answer makes no second study.
let key = newKey();

function refuse(causes, title = gettext("Nothing was imported.")) {
  const items = causes.map((cause) => Object.assign(document.createElement("li"), { textContent: cause }));
  refusal.querySelector("strong").textContent = title;
  refusal.querySelector("ul").replaceChildren(...items);
  refusal.hidden = false;
}

function causesOf(errors) {
  return Object.entries(errors).flatMap(([place, causes]) =>
    [causes].flat().map((cause) => (["archive", "detail"].includes(place) ? cause : `${place}: ${cause}`)),
  );
}

async function upload(file) {
  const headers = { "Content-Type": "application/zip", ...sessionHeaders(), ...PREFER, "Idempotency-Key": key };
  const first = await fetchReply(form.action, { method: "POST", headers, body: file }, LONGEST_UPLOAD);
  const { ok, status, data } = isHandedOver(first) ? await follow(first.data, fetchReply) : first;
  if (status === 413) return refuse([gettext("The server does not take a file this large.")]);
  if (data) return ok ? location.assign(`/studies/${data.id}/`) : refuse(causesOf(data));
  return refuse([gettext("Press Import again. If the file has changed since you chose it, choose it again.")], gettext("The server gave no answer."));
}

chooser.addEventListener("change", () => {
  key = newKey();
  refusal.hidden = true;
});
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const [file] = chooser.files;
  const { megabytes } = form.dataset;
  if (form.ariaBusy === "true") return;
  if (!file) return refuse([gettext("Choose a file first.")]);
  if (file.size > Number(megabytes) * 2 ** 20) return refuse([interpolate(gettext("An archive may be at most %s MB."), [megabytes])]);
  form.ariaBusy = "true";
  refusal.hidden = true;
  progress.textContent = gettext("Checking and importing…");
  await upload(file);
  progress.textContent = "";
  form.ariaBusy = null;
});
