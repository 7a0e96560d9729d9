// The expert's page: opening the link, keeping up with the server, and saying how saving stands.

import "../gestures.js";
import { Answers, same } from "./answers.js";
import { button, heading, paragraph, say } from "./elements.js";
import { Flow, showScreen } from "./flow.js";
import { switchTo } from "./language.js";
import { isStillOpen, request } from "./link.js";

const LOOK_AGAIN_EVERY = 30000;
const LONGEST_FAREWELL = 3000;

/** @type {Flow | undefined} */
let flow;

/**
 * Ends the questionnaire on this page.
 * @param {string} title
 * @param {string} text
 * @param {HTMLElement[]} more
 */
function showOnly(title, text, ...more) {
  flow = undefined;
  for (const id of ["contents", "progress"]) document.getElementById(id).hidden = true;
  showScreen([heading(title), paragraph(text), ...more]);
}

/** @param {string} text */
const again = (text) => button(text, () => location.reload());
/** @param {number} count */
const unsent = (count) =>
  count > 0 && paragraph(say(ngettext("One answer had not been sent yet, and is kept on this device.", "%(count)s answers had not been sent yet, and are kept on this device.", count), { count }), "notice");

/** @param {string} text */
const notify = (text) => Object.assign(document.getElementById("notice"), { hidden: !text, textContent: text });

/** @param {string} state */
function report(state, count = 0) {
  if (!isStillOpen()) return;
  if (state === "refused" || state === "late") {
    const text =
      state === "late"
        ? ngettext("One answer missed the last round, and counts for this one instead.", "%(count)s answers missed the last round, and count for this one instead.", count)
        : ngettext("One answer could not be saved, because its question is no longer asked.", "%(count)s answers could not be saved, because their questions are no longer asked.", count);
    notify(say(text, { count }));
    return;
  }
  /** @type {{ [state: string]: string[] }} */
  const shown = {
    saved: ["saved", gettext("Saved")],
    saving: ["saving", gettext("Saving…")],
    offline: ["failed", gettext("Offline: %(count)s kept on this device")],
    unkept: ["failed", gettext("Offline: %(count)s not saved. Keep this page open")],
    rejected: ["failed", gettext("The server refused %(count)s. Tell whoever sent the link")],
    clashes: ["refused", gettext("Not saved: choose below")],
  };
  const [look, text] = shown[state] ?? ["", ""];
  document.body.dataset.save = look;
  document.getElementById("save-text").textContent = say(text, { count });
  if (state === "clashes") flow?.askAboutClashes();
  else if (state === "inactive") {
    showOnly(gettext("This link is no longer active"), gettext("Please ask the person who sent it for a new one. Any answers that were saved are safe."), unsent(count));
  } else if (state === "closed") {
    showOnly(gettext("This round is closed"), gettext("Thank you for your help. If there is another round, this same link will open it."), unsent(count), again(gettext("Look again")));
  }
}

/** Send what waits, then take up answers from other devices and any change to the questions. */
async function catchUp() {
  const answers = flow?.answers;
  if (!answers || ((answers.waiting.size || answers.isOffline) && !(await answers.send())) || document.hidden) return;
  await answers.inTurn(async () => {
    const { ok, status, data } = await request("");
    if (status === 401) return report("inactive", answers.waiting.size);
    if (!ok || !flow) return undefined;
    if (data.round.closed || data.round.id !== answers.round) return report("closed", answers.waiting.size);
    if (data.language !== flow.data.language) return flow.isInUse || switchTo(data.language);
    const hasNewAnswers = answers.differFrom(data.answers);
    const hasNewQuestions = ["tasks", "comparisons", "round", "conditions", "study"].some((name) => !same(data[name], flow.data[name]));
    // What the page takes up counts as seen, so it takes up nothing that it cannot show at once.
    if (!(hasNewAnswers || hasNewQuestions) || flow.isInUse) return undefined;
    answers.takeStored(data.answers);
    answers.wording = data.wording;
    flow.renew(data);
    return notify(hasNewAnswers ? gettext("This page now shows your answers from elsewhere too.") : "");
  });
}

async function open() {
  const { ok, status, data } = await request("");
  if (status === 401) return report("inactive");
  if (!ok) return showOnly(gettext("The questionnaire could not be loaded"), gettext("Check your connection. Your answers so far are safe."), again(gettext("Try again")));
  if (switchTo(data.language)) return undefined;
  const answers = new Answers(data, report);
  if (data.round.closed) return report("closed", answers.waiting.size);
  flow = new Flow(data, answers);
  if (!flow.steps.length) return showOnly(gettext("There are no questions yet"), gettext("Please open this link again later."));
  flow.open();
  return answers.send();
}

addEventListener("popstate", ({ state }) => isStillOpen() && state && flow?.show(state));
// The link before has a last chance to send its answers, as its own.
addEventListener("hashchange", async () => {
  const sending = flow?.answers.send();
  notify("");
  showOnly(gettext("Opening your questionnaire…"), "");
  await Promise.race([sending, new Promise((resolve) => setTimeout(resolve, LONGEST_FAREWELL))]);
  location.reload();
});
for (const type of ["online", "focus", "pageshow"]) addEventListener(type, catchUp);
document.addEventListener("visibilitychange", catchUp);
setInterval(catchUp, LOOK_AGAIN_EVERY);
open();
