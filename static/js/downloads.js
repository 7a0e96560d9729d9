// Links to files that take a while to make: a report's, and an archive.

import { PREFER, follow, isHandedOver } from "./background.js";
import { busySeconds, pause } from "./network.js";
import { settle } from "./saving.js";

const state = document.getElementById("download-state");
const underWay = new Set();

function say(text, tone = "accent") {
  state.textContent = text;
  state.className = `notice ${tone}`;
}

async function fetchFile(url) {
  const response = await fetch(url, { headers: PREFER });
  const { ok, status, headers } = response;
  const seconds = busySeconds((name) => headers.get(name));
  if (seconds) return pause(seconds).then(() => fetchFile(url));
  if (status !== 202) return { ok, status, headers, content: await response.blob() };
  if (isHandedOver(response)) return follow(await response.json(), fetchFile);
  // A server without `hra serve` in front makes a large file as an ordinary run.
  say(
    (await response.json()).waits_for_worker
      ? gettext("This report is large, and no worker is listening. It is made as soon as one is: ask whoever looks after the server.")
      : gettext("This report is large, so it is being made in the background. The download starts by itself."),
  );
  await pause(Number(headers.get("Retry-After")));
  return fetchFile(headers.get("Location"));
}

function nameIn(disposition) {
  const [, encoded] = disposition.match(/filename\*=utf-8''(.*)/) ?? [];
  return encoded ? decodeURIComponent(encoded) : disposition.match(/filename="(.*)"/)[1];
}

async function download(url) {
  say(gettext("Making the file…"));
  // Else a file could go out with the names that its sender has just asked to hide.
  if (document.body.dataset.save !== "failed") await settle();
  if (["failed", "refused"].includes(document.body.dataset.save)) {
    return say(gettext("Your last change is not saved, so the file would lack it. Nothing was downloaded."), "bad");
  }
  const response = await fetchFile(url);
  if (!response.ok) {
    const { detail } = await response.content.text().then(JSON.parse).catch(() => ({}));
    return say(detail ?? gettext("The file could not be made."), "bad");
  }
  const link = document.createElement("a");
  link.href = URL.createObjectURL(response.content);
  link.download = nameIn(response.headers.get("Content-Disposition"));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return say("");
}

document.addEventListener("click", async (event) => {
  const url = event.target.closest("a[download]:not([href^='blob:'])")?.href;
  if (!url) return;
  event.preventDefault();
  if (underWay.has(url)) return;
  underWay.add(url);
  await download(url).catch(() => say(gettext("The server could not be reached. Try again."), "bad"));
  underWay.delete(url);
});
