// Every write goes through one queue, in order, and the save state shows how it stands.

import { askToGoAhead } from "./dialogs.js";

const FAULTS_BEFORE_GIVING_UP = 3;
const LONGEST_WAIT = 15000;

/** Records that hold something the server has not taken. */
export const unsaved = new Set();
/** The history entries that this page has made, oldest first. */
export const entries = [];

let tail = Promise.resolve();
let waiting = 0;
let failure = "";
let wake = () => {};
let announced = 0;
/** The keys of writes that were given up on. They may have been stored all the same. */
const doubtful = new Map();

export function inTurn(job) {
  waiting += 1;
  showState();
  const result = tail.then(job);
  tail = result.catch(reportError).finally(() => {
    waiting -= 1;
    showState();
    if (!waiting && announced < entries.length) {
      announced = entries.length;
      document.body.dispatchEvent(new Event("saved"));
    }
  });
  return result;
}

export const isLastInTurn = () => waiting === 1;

/** A write that changes which input is in force is held back by the server until its effects are seen. */
export async function send(method, url, body) {
  let answer = await deliver(method, url, body, "yes");
  while (answer.status === 428) {
    if (!(await askToGoAhead(answer.data))) return { ok: false, status: 428, data: {}, cancelled: true };
    answer = await deliver(method, url, body, answer.data.token);
  }
  return answer;
}

/** Send until the server answers. The key lets it tell a repeat from a new write. */
async function deliver(method, url, body, seen) {
  const write = JSON.stringify([method, url, body]);
  const key = doubtful.get(write) ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
  doubtful.delete(write);
  for (let attempt = 0, faults = 0; ; attempt += 1) {
    const answer = await attemptOnce(method, url, body, key, seen);
    if (answer.status === 500) faults += 1;
    failure = faults < FAULTS_BEFORE_GIVING_UP ? reasonToRetry(answer) : "";
    showState();
    if (!failure) {
      if (answer.status >= 500) doubtful.set(write, key);
      if (answer.entry) entries.push(answer.entry);
      return answer;
    }
    await new Promise((resolve) => {
      wake = resolve;
      setTimeout(resolve, Math.min(LONGEST_WAIT, 1000 * 2 ** attempt));
    });
  }
}

async function attemptOnce(method, url, body, key, seen) {
  const csrf = document.cookie.match(/(?:^|; )hra_csrf=([^;]+)/)?.[1] ?? "";
  try {
    const response = await fetch(url, {
      method,
      headers: { "Content-Type": "application/json", "X-CSRFToken": csrf, "Idempotency-Key": key, "Ask-First": seen },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(60000),
    });
    const isJson = response.headers.get("Content-Type")?.includes("json");
    const fallback = { detail: gettext("The server could not do this. Nothing was changed.") };
    const data = isJson ? await response.json() : response.ok ? {} : fallback;
    return { ok: response.ok, status: response.status, data, isJson, entry: response.headers.get("History-Entry") };
  } catch {
    return { ok: false, status: 0 };
  }
}

function reasonToRetry({ status, isJson }) {
  if (status === 0) return gettext("Not saved: no connection. Trying again…");
  if (status === 401) return gettext("Not saved: you are signed out. Sign in from another tab.");
  // Our own 429 says what to do, and would hold up every later save. A proxy's says nothing.
  if (status >= 500 || (status === 429 && !isJson)) return gettext("Not saved: the server has a problem. Trying again…");
  return "";
}

export function showState() {
  const refused = [...unsaved].some((record) => record.refused);
  const [state, text] = failure
    ? ["failed", failure]
    : refused && !waiting
      ? ["refused", gettext("Not saved: see the message by the field.")]
      : waiting || unsaved.size
        ? ["saving", gettext("Saving…")]
        : ["saved", gettext("All changes saved")];
  document.body.dataset.save = state;
  const label = document.getElementById("save-text");
  if (label.textContent !== text) label.textContent = text;
  document.getElementById("save-retry").hidden = state === "saved" || state === "saving";
}

/** Send whatever is waiting, and resolve once the queue is empty. */
export async function settle() {
  for (const record of unsaved) record.flush();
  while (waiting) await tail;
}

function retryNow() {
  wake();
  settle();
}

document.getElementById("save-retry").addEventListener("click", retryNow);
addEventListener("online", retryNow);
addEventListener("beforeunload", (event) => {
  if (waiting || unsaved.size) event.preventDefault();
});
// A link clicked just after typing waits for that save, instead of asking whether to leave.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]:not([data-working], [download], [target], [href^='#'])");
  if (!link || failure || !(waiting || unsaved.size) || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  await settle();
  location.assign(link.href);
});
