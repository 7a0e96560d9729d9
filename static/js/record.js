// One stored row as a page edits it: what the server holds, and what has been typed since.

import { askToGoAhead, askWhose, linesOf } from "./dialogs.js";
import { inTurn, send, showState, unsaved } from "./saving.js";
import { sendUndo, toast } from "./toast.js";

/**
 * @typedef {import("./saving.js").Answer} Answer
 *
 * @typedef {object} View
 * @property {(name: string, value: any) => void} showValue
 * @property {(errors: Values) => void} showErrors
 * @property {(name: string, value: any) => string[]} describe The field's label, and the value in words.
 * @property {() => Values} filledValues
 * @property {(name: string) => boolean} [isChoice]
 * @property {(current: Values) => boolean} [isAboutSomethingElse]
 * @property {() => void} [showDeleted] The user has chosen to leave the row deleted.
 * @property {(answer: Answer, before: Values) => void} [showSaved]
 */

/** As a delay: until the field is left. */
export const HELD = Number.POSITIVE_INFINITY;

/** @param {unknown} value */
const asText = (value) => (Array.isArray(value) ? value.join(", ") : String(value ?? ""));
/** @type {(one: unknown, other: unknown) => boolean} */
const same = (one, other) => asText(one) === asText(other);

export class Record {
  /** @type {Values} */
  typed = {};
  /** Typed fields that someone else has changed too. The user has not seen their values. */
  contested = new Set();
  /** Typed fields that are not yet whole. */
  held = new Set();
  refused = false;

  /**
   * With no `url`, the first save adds the row to `collection`, along with `identity()`.
   * @param {{ url?: string, collection: string, version?: number, stored: Values, identity: () => Values, view: View }} parts
   */
  constructor({ url, collection, version, stored, identity, view }) {
    this.url = url;
    this.collection = collection;
    this.version = version;
    this.stored = stored;
    this.identity = identity;
    this.view = view;
  }

  get hasTyping() {
    return Object.keys(this.typed).length > 0;
  }

  get isOnlyHeld() {
    return Object.keys(this.typed).every((name) => this.held.has(name));
  }

  /** @param {string} name */
  get(name) {
    return name in this.typed ? this.typed[name] : this.stored[name];
  }

  /**
   * @param {string} name
   * @param {unknown} value
   */
  set(name, value, delay = 0) {
    this.typed[name] = value;
    this.refused = false;
    this.held[delay === HELD ? "add" : "delete"](name);
    unsaved.add(this);
    showState();
    if (delay === HELD) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.enqueue(), delay);
  }

  flush() {
    clearTimeout(this.timer);
    this.held.clear();
    this.refused = false;
    if (unsaved.has(this)) this.enqueue();
  }

  /** Several saves may be waiting when the first is refused. The rest would only be refused too. */
  enqueue() {
    inTurn(() => (this.refused ? undefined : this.save()));
  }

  /**
   * Call in turn.
   * @returns {Promise<Answer | undefined>}
   */
  async save() {
    for (let wasDeleted = false; ; ) {
      await this.settleClashes();
      const sent = this.toSend();
      if (!Object.keys(sent).length) return this.finish();
      const answer = this.url
        ? await send("PATCH", this.url, { ...sent, version: this.version })
        : await send("POST", this.collection, { ...sent, ...this.identity() });
      if (answer.ok) return this.take(answer, sent);
      const { current, deletions } = answer.data;
      if (answer.cancelled) {
        // The choice is what was asked about. Words typed along with it, such as its reason, stay.
        const choices = Object.keys(sent).filter((name) => this.view.isChoice?.(name));
        this.putBack(choices.length ? choices : Object.keys(sent));
      } else if (deletions && wasDeleted) this.addAgain();
      else if (deletions) {
        wasDeleted = true;
        if (!(await this.bringBack(deletions))) return this.leaveDeleted();
      } else if (!current) return this.refuse(answer);
      else if (this.view.isAboutSomethingElse?.(current)) {
        const detail = gettext("What this is for has been changed by someone else. Reload the page, and check it.");
        return this.refuse({ ok: false, data: { detail } });
      } else this.adopt(current);
    }
  }

  toSend() {
    const whole = Object.keys(this.typed).filter((name) => !this.held.has(name));
    for (const name of whole) if (this.url && same(this.typed[name], this.stored[name])) delete this.typed[name];
    return Object.fromEntries(Object.entries(this.typed).filter(([name]) => whole.includes(name)));
  }

  /**
   * The answer to this page's own write, so nothing in it is someone else's.
   * @param {Answer} answer
   * @param {Values} [sent]
   */
  take(answer, sent = {}) {
    const before = this.stored;
    for (const name in sent) if (this.typed[name] === sent[name]) delete this.typed[name];
    this.adopt(answer.data, sent);
    this.finish();
    this.view.showSaved?.(answer, before);
    return answer;
  }

  /**
   * Call in turn. A row that someone has changed meanwhile is shown as it is now, and kept.
   * @param {Values} [expected]
   * @returns {Promise<Answer>}
   */
  async remove(expected = {}) {
    clearTimeout(this.timer);
    if (this.contested.size) {
      await this.save();
      return { ok: false, data: { detail: gettext("Someone has changed this since you loaded it.") } };
    }
    const query = new URLSearchParams({ version: String(this.version), ...expected });
    const answer = this.url ? await send("DELETE", `${this.url}?${query}`) : { ok: true };
    if (answer.ok || answer.status === 404) {
      this.discard();
      return { ...answer, ok: true };
    }
    if (answer.data.current) this.adopt(answer.data.current);
    await this.save();
    return answer;
  }

  discard() {
    clearTimeout(this.timer);
    this.typed = {};
    this.contested.clear();
    this.finish();
  }

  /**
   * Take the row as the server has it. Changes to different fields merge.
   * @param {Values} current
   * @param {Values} [sent] Given if `current` answers this page's own write.
   */
  adopt(current, sent) {
    const before = this.stored;
    this.id = current.id;
    this.url ||= `${this.collection}${current.id}/`;
    this.version = current.version;
    this.stored = { ...before, ...current };
    for (const name in current) {
      if (same(before[name], current[name]) || (sent && (name in sent || name in this.typed))) continue;
      if (name in this.typed) this.contested.add(name);
      else this.view.showValue(name, current[name]);
    }
  }

  /** Where both have changed one field, the user chooses. */
  async settleClashes() {
    const due = [...this.contested].filter((name) => !this.held.has(name));
    const clashes = due.filter((name) => name in this.typed && !same(this.typed[name], this.stored[name]));
    for (const name of due) this.contested.delete(name);
    const rows = clashes.map((name) => [...this.view.describe(name, this.typed[name]), this.view.describe(name, this.stored[name])[1]]);
    if (rows.length && (await askWhose(rows)) === "theirs") this.putBack(clashes);
  }

  /**
   * By undoing the deletion, so that the row has its place and all that belonged to it.
   * @param {{ entry: string, author: string, summary: string }[]} deletions
   */
  async bringBack(deletions) {
    const typed = Object.entries(this.typed).map(([name, value]) => this.view.describe(name, value).join(": "));
    const wanted = await askToGoAhead({
      detail: gettext("Someone has deleted what you are changing"),
      effects: [...linesOf(deletions), interpolate(gettext("You typed, in %s"), [typed.join("; ")])],
      yes: gettext("Bring it back, with my change"),
      no: gettext("Leave it deleted"),
      insists: true,
    });
    if (wanted) for (const { entry } of deletions) await sendUndo(entry);
    return wanted;
  }

  addAgain() {
    this.typed = { ...this.view.filledValues(), ...this.typed };
    this.id = this.url = undefined;
    toast(gettext("The deletion could not be undone, so this is added anew. Check its place."));
  }

  /** @returns {undefined} */
  leaveDeleted() {
    this.discard();
    this.view.showDeleted?.();
  }

  /** @param {string[]} names */
  putBack(names) {
    for (const name of names) {
      delete this.typed[name];
      this.view.showValue(name, this.stored[name]);
    }
    return this.finish();
  }

  /** @param {Answer} answer */
  refuse(answer) {
    this.refused = this.hasTyping;
    const gone = { detail: gettext("This has been deleted, or you no longer have access. Copy what you typed, then reload.") };
    this.view.showErrors(answer.status === 404 ? gone : answer.data);
    return answer;
  }

  /** @returns {undefined} */
  finish() {
    this.refused = false;
    this.view.showErrors({});
    if (!this.hasTyping) unsaved.delete(this);
    showState();
  }
}
