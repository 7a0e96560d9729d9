// The expert's answers. Each is kept on this device until the server has it, and says which
// answer it replaces, so that none from another device is replaced unseen.

import { newKey } from "../network.js";
import { request } from "./link.js";

/**
 * A change on its way. `seen` holds what it may replace: what this device showed, or has sent.
 * @typedef {{ answer: Values, at: number, seen?: Values[] }} Unsent
 */

const RETRY_AFTER = 4000;
const TYPING_PAUSE = 250;
const MOST_AT_ONCE = 100;
const MOST_SEEN = 40;
const ANSWER_FIELDS = ["level", "score", "value", "unknown"];

/** @param {Values} question */
export const keyOf = ({ task, condition, first, second }) => (task ? `${task} ${condition}` : `${first} against ${second}`);
/** @param {Values} [answer] */
export const isGiven = (answer) => Boolean(answer?.level || answer?.unknown || answer?.value) || typeof answer?.score === "number";

/**
 * The two parts, which are saved and compared apart.
 * @type {{ [part: string]: (values?: Values) => Values }}
 */
export const PARTS = {
  answer: (values) => ({ level: values?.level ?? "", score: values?.score ?? null, value: values?.value ?? null, unknown: Boolean(values?.unknown) }),
  comment: (values) => ({ comment: values?.comment?.trim() ?? "" }),
};
/** @param {Values} change */
export const partsIn = (change) => [ANSWER_FIELDS.some((name) => name in change) && "answer", "comment" in change && "comment"].filter(Boolean);
/** @type {(one: unknown, other: unknown) => boolean} */
export const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/**
 * A browser may refuse storage. Answers then wait in memory, and the page says so.
 * @template T
 * @param {(storage: Storage) => T} action
 */
function stored(action) {
  try {
    return action(localStorage);
  } catch {
    return undefined;
  }
}

/**
 * A new answer replaces the old one in whichever form, and leaves its comment.
 * @param {Values | undefined} old
 * @param {Values} change
 */
function merged(old, change) {
  const isAnswer = partsIn(change).includes("answer");
  const kept = Object.entries(old ?? {}).filter(([name]) => !(isAnswer && ANSWER_FIELDS.includes(name)));
  return { ...Object.fromEntries(kept), ...change };
}

export class Answers {
  /** @type {Map<string, Unsent>} */
  waiting = new Map();
  /**
   * By question, what another device has stored in place of what a waiting change had seen.
   * @type {Map<string, Values>}
   */
  clashes = new Map();
  /** @type {Promise<unknown>} */
  turn = Promise.resolve();
  isKept = true;

  /**
   * `report` hears "saved", "saving", "offline", "unkept", "rejected", "clashes", "closed", "inactive", "refused" or "late".
   * @param {Values} questionnaire
   * @param {(state: string, count?: number) => void} report
   */
  constructor({ expert, round, answers, wording }, report) {
    /** Stands for the words on the screen. The server keeps them with the answers. */
    this.wording = wording;
    this.round = round.id;
    this.report = report;
    this.prefix = `hra ${expert.id} ${round.id} `;
    this.takeStored(answers);
    let late = 0;
    for (const name of (stored(Object.keys) ?? []).filter((each) => each.startsWith(`hra ${expert.id} `))) {
      const unsent = JSON.parse(localStorage[name]);
      const key = keyOf(unsent.answer);
      const isLate = !name.startsWith(this.prefix);
      if (isLate) localStorage.removeItem(name);
      if (isLate && this.stored.has(key)) continue;
      late += Number(isLate);
      this.keep(key, isLate ? { ...unsent, seen: [] } : unsent);
    }
    if (late) report("late", late);
    addEventListener("beforeunload", (event) => this.waiting.size && !this.isKept && event.preventDefault());
  }

  /** @param {Values[]} answers */
  takeStored(answers) {
    this.stored = new Map(answers.map((answer) => [keyOf(answer), answer]));
  }

  /**
   * Whether the server holds anything other than what this device knows of.
   * @param {Values[]} answers
   */
  differFrom(answers) {
    const there = new Map(answers.map((answer) => [keyOf(answer), answer]));
    const differs = (/** @type {string} */ key) => Object.values(PARTS).some((part) => !same(part(there.get(key)), part(this.stored.get(key))));
    return [...there.keys(), ...this.stored.keys()].some(differs);
  }

  /** @param {Values} question */
  get(question) {
    const key = keyOf(question);
    return this.waiting.has(key) ? merged(this.stored.get(key), this.waiting.get(key).answer) : this.stored.get(key);
  }

  /**
   * @param {string} key
   * @param {Unsent} unsent
   */
  keep(key, unsent) {
    this.waiting.set(key, unsent);
    stored((storage) => storage.setItem(this.prefix + key, JSON.stringify(unsent)));
    this.isKept &&= stored((storage) => storage.getItem(this.prefix + key)) === JSON.stringify(unsent);
  }

  /** @param {string} key */
  forget(key) {
    this.waiting.delete(key);
    stored((storage) => storage.removeItem(this.prefix + key));
  }

  /**
   * @param {Values} question
   * @param {Values} values An answer or a comment. Only what has changed is sent.
   */
  set(question, values) {
    const key = keyOf(question);
    const unsent = this.waiting.get(key);
    const shown = partsIn(values).map((part) => PARTS[part](this.get(question)));
    const isFirst = (/** @type {Values} */ part) => !unsent?.seen || !partsIn(unsent.answer).includes(partsIn(part)[0]);
    const seen = [...(unsent?.seen ?? []), ...shown.filter(isFirst)];
    this.keep(key, { answer: merged(unsent?.answer, { ...question, ...values }), at: Date.now(), seen });
    if (this.isOffline) this.reportOffline();
    else this.report("saving");
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.send(), TYPING_PAUSE);
  }

  /**
   * Settle a clash.
   * @param {string} key
   * @param {boolean} keepsOwn
   */
  choose(key, keepsOwn) {
    const [unsent, theirs] = [this.waiting.get(key), this.clashes.get(key)];
    this.clashes.delete(key);
    if (keepsOwn) this.keep(key, { ...unsent, seen: partsIn(unsent.answer).map((part) => PARTS[part](theirs)) });
    else this.forget(key);
  }

  /**
   * Requests take turns, so that an answer to one is never older than what the page holds.
   * @template T
   * @param {() => Promise<T>} job
   */
  inTurn(job) {
    const result = this.turn.then(job, job);
    this.turn = result;
    return result;
  }

  /** Resolves to whether the server now has everything. */
  send() {
    return this.inTurn(() => this.sendWaiting());
  }

  reportOffline() {
    this.report(this.isKept ? "offline" : "unkept", this.waiting.size);
  }

  /** @param {[string, Unsent][]} batch */
  post(batch) {
    const answers = batch.map(([key, unsent]) => {
      // One from before answers said what they replace goes by its age, whatever the phone's clock.
      if (!unsent.seen) return { ...unsent.answer, age: Math.max(0, Date.now() - unsent.at) / 1000 };
      // It may be stored though no answer comes, and a later change may then replace it.
      const sent = partsIn(unsent.answer).map((part) => PARTS[part](unsent.answer));
      const unseen = sent.filter((part) => !unsent.seen.some((each) => same(each, part)));
      unsent.seen.push(...unseen);
      unsent.seen.splice(MOST_SEEN / 2, unsent.seen.length - MOST_SEEN);
      this.keep(key, unsent);
      return { ...unsent.answer, seen: unsent.seen, age: 0 };
    });
    const content = JSON.stringify(batch);
    if (content !== this.last?.content) this.last = { content, key: newKey() };
    const wording = this.wording === this.keptWording ? undefined : this.wording;
    return request("answers/", { round: this.round, answers, wording }, { "Idempotency-Key": this.last.key });
  }

  async sendWaiting() {
    clearTimeout(this.timer);
    for (;;) {
      const batch = [...this.waiting].filter(([key]) => !this.clashes.has(key)).slice(0, MOST_AT_ONCE);
      if (!batch.length) break;
      const { wording } = this;
      const { ok, status, data } = await this.post(batch);
      const final = status === 401 ? "inactive" : status === 409 && "closed";
      this.isOffline = !ok && !final;
      if (final) this.report(final, this.waiting.size);
      // Sent again as it is, it would only be refused again.
      else if (status >= 400 && status < 500 && status !== 429) this.report("rejected", this.waiting.size);
      else if (!ok) {
        this.timer = setTimeout(() => this.send(), RETRY_AFTER);
        this.reportOffline();
      }
      if (!ok) return false;
      this.last = undefined;
      if (data.refused.length < batch.length) this.keptWording = wording;
      this.takeReceipt(batch, data);
    }
    this.report(this.clashes.size ? "clashes" : "saved", this.clashes.size);
    return !this.clashes.size;
  }

  /**
   * @param {[string, Unsent][]} batch
   * @param {{ refused: { index: number }[], clashes?: { index: number, current: Values }[] }} receipt
   */
  takeReceipt(batch, { refused, clashes = [] }) {
    for (const [place, [key, unsent]] of batch.entries()) {
      const theirs = clashes.find(({ index }) => index === place)?.current;
      if (!refused.some(({ index }) => index === place)) this.stored.set(key, theirs ?? merged(this.stored.get(key), unsent.answer));
      const present = this.waiting.get(key);
      if (theirs) this.clashes.set(key, theirs);
      else if (present === unsent) this.forget(key);
    }
    if (refused.length) this.report("refused", refused.length);
  }
}
