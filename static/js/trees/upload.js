// A model's files are sent twice: once to see what they hold, and once to store them.

import { showErrors } from "../fields.js";
import { MOST_BYTES, base64Of } from "../files.js";
import { once } from "../forms.js";
import { inTurn, send } from "../saving.js";
import { leaveWithToast } from "../toast.js";

const form = document.getElementById("upload");
const preview = document.getElementById("preview");
const waiting = document.getElementById("reading");
const part = (name) => preview.querySelector(`[data-part="${name}"]`);
const element = (tag, textContent, className = "") => Object.assign(document.createElement(tag), { textContent, className });
let previewed;
let latest = 0;

function list(name, items) {
  part(name).replaceChildren(...items);
  part(name).closest("details").hidden = !items.length;
}

function comparedRow({ name, texts }) {
  const row = element("tr", "");
  row.append(element("td", name), ...texts.map((text) => element("td", text, "end number")));
  return row;
}

function showDetails(summary) {
  const item = (text) => element("li", text);
  const touching = ({ text, touches }) => item(touches ? `${text} ${gettext("It touches:")} ${touches}.` : text);
  list("changes", summary.changes.map(item));
  list("remarks", summary.remarks.map(item));
  list("not_reproduced", summary.not_reproduced.map(touching));
  list("compared", summary.compared.map(comparedRow));
  document.getElementById("mard-options").hidden = summary.format !== "MAR-D";
}

function show(summary) {
  showDetails(summary);
  const counts = Object.entries(summary.counts).flatMap(([name, count]) => [element("dt", name), element("dd", count.toLocaleString())]);
  preview.querySelector("dl").replaceChildren(...counts);
  const [trees, tops] = [summary.event_trees.join(", "), summary.tops.join(", ")];
  const withheld = summary.withheld ? [`${gettext("Sequences that get no result:")} ${summary.withheld.toLocaleString()}.`] : [];
  part("names").textContent = trees ? `${gettext("Among its event trees:")} ${trees}` : `${gettext("Among its top events:")} ${tops}`;
  const clash = gettext("It cannot be added, as the study has %(count)s of its names already: %(names)s.");
  const names = summary.clashes.join(", ") + (summary.clash_count > summary.clashes.length ? " …" : "");
  const losses = summary.if_replaced.map((text) => `${gettext("If you replace:")} ${text}`);
  const clashes = summary.clash_count ? [interpolate(clash, { count: summary.clash_count, names }, true)] : [];
  part("warnings").replaceChildren(...[...withheld, ...summary.warnings, ...clashes, ...losses].map((text) => element("p", text, "notice")));
  preview.querySelector("[data-stores=add]").hidden = summary.clash_count > 0;
  preview.querySelector("[data-stores=replace]").hidden = part("replacing").hidden = !summary.replaced && !summary.clash_count;
  preview.hidden = false;
}

async function look() {
  const turn = ++latest;
  const chosen = [...form.querySelector("[type=file]").files];
  preview.hidden = waiting.hidden = true;
  showErrors(form, {});
  if (!chosen.length) return undefined;
  if (chosen.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES) return showErrors(form, { files: gettext("The files may hold 14 MB together.") });
  const files = await Promise.all(chosen.map(async (file) => ({ name: file.name, content: await base64Of(file) }))).catch(() => undefined);
  if (!files) return showErrors(form, { files: gettext("A file has changed since you chose it. Choose it again.") });
  const fields = form.elements;
  const options = { ignore_rules: fields.ignore_rules.checked, accept_house_events: fields.accept_house_events.checked };
  const body = { files, mission_time: fields.mission_time.value, ...options };
  waiting.hidden = false;
  const answer = await inTurn(() => send("POST", form.dataset.url, { ...body, preview: true }, { isPreview: true }));
  if (turn !== latest) return undefined;
  waiting.hidden = true;
  previewed = body;
  return answer.ok ? show(answer.data) : showErrors(form, answer.data);
}

async function store(button) {
  waiting.hidden = false;
  const answer = await inTurn(() => send("POST", form.dataset.url, { ...previewed, replace: button.dataset.stores === "replace" }));
  waiting.hidden = true;
  return answer.ok ? leaveWithToast(gettext("Model uploaded."), answer.entry, form.dataset.next) : showErrors(form, answer.data);
}

form?.addEventListener("change", look);
form?.addEventListener("submit", (event) => event.preventDefault());
form?.addEventListener("click", ({ target }) => target.matches("[data-stores]") && once(form, () => store(target)));
