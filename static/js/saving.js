// Every write goes through one queue, in order, and the save state shows how it stands.

import { PREFER, follow, isHandedOver } from "./background.js";
import { askToGoAhead, linesOf } from "./dialogs.js";
import { fetchReply, newKey, sessionHeaders } from "./network.js";

/** @typedef {{ ok: boolean, status?: number, data?: any, entry?: string, cancelled?: boolean }} Answer */

const FAULTS_BEFORE_GIVING_UP = 3;
const LONGEST_WAIT = 15000;
/** The server's limit. It would cut a larger request off, which looks like a lost connection. */
const MOST_MEGABYTES = 20;

/**
 * Records that hold something the server has not taken.
 * @type {Set<import("./record.js").Record>}
 */
export const unsaved = new Set();
/**
 * The history entries that this page has made, oldest first.
 * @type {string[]}
 */
export const entries = [];

/** @type {Promise<unknown>} */
let tail = Promise.resolve();
let waiting = 0;
let failure = "";
/** @type {(value?: unknown) => void} */
let wake = () => {};
let isUnannounced = false;
/** The write whose turn it is goes on even if this page is left. */
let isWithTheServer = false;
/** The keys of writes that were given up on. They may have been stored all the same. */
const doubtful = new Map();

/**
 * @template T
 * @param {() => T | Promise<T>} job
 * @returns {Promise<T>}
 */
export function inTurn(job) {
  waiting += 1;
  showState();
  const result = tail.then(job);
  tail = result.catch(reportError).finally(() => {
    waiting -= 1;
    showState();
    if (!waiting && isUnannounced) {
      isUnannounced = false;
      document.body.dispatchEvent(new Event("saved"));
    }
  });
  return result;
}

export const isLastInTurn = () => waiting === 1;
export const isAllSaved = () => waiting <= Number(isWithTheServer) && !unsaved.size;
export const isFailing = () => Boolean(failure);

/**
 * Call in turn. The server holds a write back if it would replace work that this page has not
 * shown, or change which input is in force, and the user then decides.
 * @param {string} method
 * @param {string} url
 * @param {unknown} [body]
 * @param {{ key?: string, seen?: string, isPreview?: boolean }} [options] A `key` that outlives the
 *   page, and the time up to which others' work counts as seen. A preview is of no use once the page is left.
 * @returns {Promise<Answer>}
 */
export async function send(method, url, body, { key, seen = document.body.dataset.seen, isPreview = false } = {}) {
  const text = body === undefined ? undefined : JSON.stringify(body);
  if (new Blob([text]).size > MOST_MEGABYTES * 2 ** 20) {
    return { ok: false, data: { detail: interpolate(gettext("This is more than the limit of %s MB."), [MOST_MEGABYTES]) } };
  }
  const write = `${method} ${url} ${text}`;
  const headers = { "Idempotency-Key": key ?? doubtful.get(write) ?? newKey(), "Ask-First": "yes", ...(seen && { "Seen-Up-To": seen }) };
  if (!isPreview) Object.assign(headers, PREFER);
  doubtful.delete(write);
  for (;;) {
    const answer = await deliver(url, { method, body: text }, headers);
    const { status, data } = answer;
    if (status >= 500) doubtful.set(write, headers["Idempotency-Key"]);
    if (status !== 428 && !(status === 409 && data.unseen)) return answer;
    if (!(await (status === 428 ? askToGoAhead(data) : mayReplace(data)))) return { ok: false, data: {}, cancelled: true };
    Object.assign(headers, status === 428 ? { "Ask-First": data.token } : { "Seen-Up-To": data.up_to });
  }
}

/** @param {{ detail: string, unseen: { entry: number, author: string, summary: string }[] }} refusal */
function mayReplace({ detail, unseen }) {
  const others = unseen.filter(({ entry }) => !entries.includes(String(entry)));
  return !others.length || askToGoAhead({ detail, effects: linesOf(others) });
}

/**
 * Send until the server answers. The key among the headers lets it tell a repeat from a new write.
 * @param {string} url
 * @param {RequestInit} request
 * @param {{ [name: string]: string }} headers
 * @returns {Promise<Answer>}
 */
async function deliver(url, request, headers) {
  for (let attempt = 0, faults = 0; ; attempt += 1) {
    const first = await fetchReply(url, { ...request, headers: { "Content-Type": "application/json", ...sessionHeaders(), ...headers } });
    const reply = isHandedOver(first) ? await leaveToTheServer(first.data) : first;
    if (reply.status === 500) faults += 1;
    failure = faults < FAULTS_BEFORE_GIVING_UP ? reasonToRetry(reply) : "";
    showState();
    if (!failure) {
      const { ok, status } = reply;
      const entry = reply.headers.get("History-Entry");
      if (entry) entries.push(entry);
      // A team's rows have no history.
      isUnannounced ||= Boolean(entry) || (ok && request.method !== "GET" && url.startsWith("/api/v1/teams/"));
      return { ok, status, entry, data: reply.data ?? (ok ? {} : { detail: gettext("The server could not do this. Nothing was changed.") }) };
    }
    await new Promise((resolve) => {
      wake = resolve;
      setTimeout(resolve, Math.min(LONGEST_WAIT, 1000 * 2 ** attempt));
    });
  }
}

/** @param {unknown} run */
async function leaveToTheServer(run) {
  [isWithTheServer, failure] = [true, ""];
  showState();
  const reply = await follow(run, fetchReply);
  isWithTheServer = false;
  return reply;
}

/** @param {import("./network.js").Reply} reply */
function reasonToRetry({ status, data, headers }) {
  if (headers?.get("Unavailable-Because") === "busy") return gettext("Not saved yet: the server is busy. Trying again…");
  if (headers?.get("Unavailable-Because") === "disk-full") return gettext("Not saved: the server's disk is full. Keep this page open.");
  if (status === 0) return gettext("Not saved: no connection. Trying again…");
  if (status === 401) return gettext("Not saved: you are signed out. Sign in from another tab.");
  // Our own 429 says what to do, and would hold up every later save. A proxy's says nothing.
  if (status >= 500 || (status === 429 && !data)) return gettext("Not saved: the server has a problem. Trying again…");
  return "";
}

function stateNow() {
  const records = [...unsaved];
  if (failure) return ["failed", failure];
  if (!waiting && records.some((record) => record.refused)) return ["refused", gettext("Not saved: see the message by the field.")];
  if (isWithTheServer) return ["saving", gettext("Working…")];
  if (isAllSaved()) return ["saved", gettext("All changes saved")];
  if (!waiting && records.every((record) => record.isOnlyHeld)) return ["held", gettext("Saves when you leave the field")];
  return ["saving", gettext("Saving…")];
}

export function showState() {
  const [state, text] = stateNow();
  document.body.dataset.save = state;
  const label = document.getElementById("save-text");
  if (label.textContent !== text) label.textContent = text;
  document.getElementById("save-retry").hidden = state !== "failed" && state !== "refused";
}

/** Send whatever is waiting, and resolve once the queue is empty. */
export async function settle() {
  for (const record of unsaved) record.flush();
  while (waiting) await tail;
}

document.getElementById("save-retry").addEventListener("click", () => {
  wake();
  settle();
});
addEventListener("online", () => wake());
// A phone or tablet closes a page with no question, so nothing may wait for a pause in typing.
document.addEventListener("visibilitychange", () => {
  for (const record of unsaved) if (document.hidden && !record.refused) record.flush();
});
