// The import page. The file stays in the browser, and is sent again with each change of how to read it.

import { messagesOf } from "./fields.js";
import { MOST_BYTES, base64Of } from "./files.js";
import { fetchReply, sessionHeaders } from "./network.js";
import { inTurn, send } from "./saving.js";
import { leaveWithToast } from "./toast.js";

const TYPING_PAUSE = 500;
const LONGEST_PREVIEW = 300000;
const byId = (id) => document.getElementById(id);
const form = byId("import");
const preview = byId("preview");

let source = null;
let choices = {};
let latest = 0;
let typing;

function order() {
  const { place, expert, mode } = form.elements;
  return {
    kind: form.dataset.kind,
    ...Object.fromEntries(new URLSearchParams(place?.value)),
    ...(expert?.value && { expert: expert.value }),
    ...(mode && { mode: mode.value }),
    ...source,
    ...choices,
  };
}

function say(text) {
  byId("import-error").textContent = text;
  if (text) byId("import-error").scrollIntoView({ block: "nearest" });
}

/** What is shown no longer holds, so it cannot be imported. Returns this change's turn. */
function outdate() {
  byId("commit")?.setAttribute("disabled", "");
  preview.ariaBusy = "true";
  latest += 1;
  return latest;
}

async function fetchPreview(page) {
  const { ok, text, data } = await fetchReply(form.dataset.preview, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...sessionHeaders() },
    body: JSON.stringify({ ...order(), page }),
  }, LONGEST_PREVIEW);
  if (ok) return { html: text };
  if (data) return { error: messagesOf(data).join("\n") };
  return { error: gettext("The server could not be reached, or could not read this. Nothing was changed.") };
}

async function refresh(page = 1) {
  const turn = outdate();
  const { html, error = "" } = source ? await fetchPreview(page) : { html: "" };
  if (turn !== latest) return;
  say(error);
  preview.ariaBusy = null;
  if (error) return;
  const focused = preview.contains(document.activeElement) && document.activeElement.id;
  const scrolled = [...preview.querySelectorAll(".scrolls[id]")].map(({ id, scrollLeft }) => ({ id, scrollLeft }));
  preview.innerHTML = html;
  for (const { id, scrollLeft } of scrolled) byId(id)?.scrollTo(scrollLeft, 0);
  if (focused) byId(focused)?.focus({ preventScroll: true });
  byId("guide").hidden = Boolean(html);
  byId("announcer").textContent = byId("verdict")?.textContent.trim() ?? "";
}

/** Answers were about the last file, and must not pass for this one's. */
function take(next) {
  source = next;
  choices = { columns: {}, answers: {} };
  preview.replaceChildren();
  return refresh();
}

async function takeFile(file) {
  const turn = outdate();
  const content = file.size <= MOST_BYTES && (await base64Of(file).catch(() => ""));
  if (turn !== latest) return;
  byId("text").value = "";
  await take(content ? { file: content, name: file.name.slice(0, 300) } : null);
  if (file.size > MOST_BYTES) say(gettext("This file is larger than the limit of 14 MB."));
  else if (!content) say(gettext("This file is empty, or cannot be opened."));
}

/** @param {PageElement} control */
function choose({ dataset: { answer, column, option }, value }) {
  // Columns and rows are counted within a sheet, under one header.
  if (answer === "sheet") choices = { columns: {}, answers: {} };
  if (answer === "delimiter" || option === "header_row") choices.columns = {};
  if (column) choices.columns[column] = value;
  if (option) choices[option] = value;
  if (answer && value) choices.answers[answer] = value;
  else if (answer) delete choices.answers[answer];
}

function showPlace(place) {
  for (const link of form.querySelectorAll("[data-download]")) link.href = `${link.dataset.download}&${place}`;
  byId("export").hidden = !place;
}

async function commit(button) {
  button.disabled = true;
  // The plan stands for what the preview showed, which is newer than the page.
  const answer = await inTurn(() => send("POST", form.dataset.import, { ...order(), plan: button.dataset.plan }, { seen: "" }));
  if (answer.ok) return leaveWithToast(`${gettext("Imported.")} ${answer.data.effects.slice(0, 2).join(" ")}`, answer.entry, answer.data.page);
  await refresh();
  return say(messagesOf(answer.data).slice(0, 3).join("\n"));
}

form?.addEventListener("submit", (event) => event.preventDefault());
form?.addEventListener("change", ({ target }) => {
  if (target.id === "text") return;
  if (target.id === "file") return target.files[0] ? takeFile(target.files[0]) : undefined;
  if (target.name === "place") showPlace(target.value);
  choose(target);
  if (source) refresh();
});
form?.addEventListener("click", ({ target }) => {
  // Emptied first, or choosing the same file after correcting it would go unnoticed.
  if (target.id === "file" && source?.file) {
    target.value = "";
    take(null);
  }
  if (target.id === "commit") commit(target);
  if (target.id === "suggested") {
    for (const { dataset } of preview.querySelectorAll("[data-suggestion]")) {
      if (dataset.suggestion) choices.answers[dataset.answer] ??= dataset.suggestion;
    }
    refresh();
  }
  if (target.dataset.page) refresh(Number(target.dataset.page));
});
byId("text")?.addEventListener("input", ({ target }) => {
  outdate();
  clearTimeout(typing);
  byId("file").value = "";
  typing = setTimeout(() => take(target.value.trim() ? { text: target.value } : null), TYPING_PAUSE);
});

// A file may have been chosen, or text pasted, before this script arrived.
if (byId("file")?.files[0]) takeFile(byId("file").files[0]);
else if (byId("text")?.value.trim()) take({ text: byId("text").value });
