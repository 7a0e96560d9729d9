// One stored row as a page edits it: what the server holds, and what has been typed since.

import { askWhose } from "./dialogs.js";
import { inTurn, send, showState, unsaved } from "./saving.js";

const asText = (value) => (value === null || value === undefined ? "" : String(value));
const same = (one, other) => asText(one) === asText(other);

export class Record {
  typed = {};
  refused = false;

  /**
   * `view` has showValue(name, value), showErrors(errors) and describe(name, value).
   * With no `url`, the first save adds the row to `collection`, along with `identity()`.
   */
  constructor({ url, collection, version, stored, identity = () => ({}), view }) {
    Object.assign(this, { url, collection, version, stored, identity, view });
  }

  get(name) {
    return name in this.typed ? this.typed[name] : this.stored[name];
  }

  set(name, value, delay = 0) {
    this.typed[name] = value;
    this.refused = false;
    unsaved.add(this);
    showState();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), delay);
  }

  flush() {
    clearTimeout(this.timer);
    return unsaved.has(this) ? inTurn(() => this.save()) : undefined;
  }

  /** Call in turn. `extra` goes along with what was typed, even if nothing was. */
  async save(extra) {
    for (;;) {
      if (this.url) {
        for (const name in this.typed) if (same(this.typed[name], this.stored[name])) delete this.typed[name];
      }
      const sent = { ...this.typed };
      if (!extra && !Object.keys(sent).length) return this.finish();
      const answer = this.url
        ? await send("PATCH", this.url, { ...sent, ...extra, version: this.version })
        : await send("POST", this.collection, { ...sent, ...this.identity(), ...extra });
      if (answer.ok) {
        for (const name in sent) if (this.typed[name] === sent[name]) delete this.typed[name];
        this.adopt(answer.data, sent);
        this.finish();
        return answer;
      }
      if (answer.cancelled) {
        for (const name in sent) {
          delete this.typed[name];
          this.view.showValue(name, this.stored[name]);
        }
        this.finish();
        return answer;
      }
      if (answer.status === 404 && this.url && this.view.canBeAddedAgain?.()) {
        this.typed = { ...this.view.filledValues(), ...this.typed };
        this.url = undefined;
        continue;
      }
      if (answer.status !== 409 || !answer.data.current) return this.refuse(answer);
      if (this.view.isAboutSomethingElse?.(answer.data.current)) {
        return this.refuse({ data: { detail: gettext("What this is for has been changed by someone else. Reload the page, and check it.") } });
      }
      await this.reconcile(answer.data.current);
    }
  }

  /** Call in turn. A row that someone has changed meanwhile is shown as it is now, and kept. */
  async remove(expected = {}) {
    clearTimeout(this.timer);
    const answer = this.url ? await send("DELETE", `${this.url}?${new URLSearchParams({ version: this.version, ...expected })}`) : { ok: true };
    if (answer.ok || answer.status === 404) {
      this.discard();
      return { ...answer, ok: true };
    }
    if (answer.data.current) await this.reconcile(answer.data.current);
    return answer;
  }

  discard() {
    clearTimeout(this.timer);
    this.typed = {};
    this.finish();
  }

  adopt(current, sent = {}) {
    const before = this.stored;
    this.id = current.id;
    this.url ||= `${this.collection}${current.id}/`;
    this.version = current.version;
    this.stored = { ...before, ...current };
    for (const name in current) {
      const changedElsewhere = !(name in sent || name in this.typed) && !same(before[name], current[name]);
      if (changedElsewhere) this.view.showValue(name, current[name]);
    }
  }

  /** Changes to different fields merge. Where both changed one field, the user chooses. */
  async reconcile(current) {
    const clashes = Object.keys(this.typed).filter(
      (name) => !same(current[name], this.stored[name]) && !same(current[name], this.typed[name]),
    );
    const rows = clashes.map((name) => {
      const [label, mine] = this.view.describe(name, this.typed[name]);
      return [label, mine, this.view.describe(name, current[name])[1]];
    });
    if (clashes.length && (await askWhose(rows)) === "theirs") {
      for (const name of clashes) delete this.typed[name];
    }
    this.adopt(current);
  }

  refuse(answer) {
    this.refused = Object.keys(this.typed).length > 0;
    const gone = { detail: gettext("This has been deleted, or you no longer have access. Copy what you typed, then reload.") };
    this.view.showErrors(answer.status === 404 ? gone : answer.data, answer.status);
    return answer;
  }

  finish() {
    this.refused = false;
    this.view.showErrors({});
    if (!Object.keys(this.typed).length) unsaved.delete(this);
    showState();
    return undefined;
  }
}
