// What can be done to the outline, and how each change reaches the server.

import { describe, focused, showErrors, showValue } from "../fields.js";
import { fetchReply } from "../network.js";
import { Record } from "../record.js";
import { entries, inTurn, isLastInTurn, send, settle } from "../saving.js";
import { focusAtEnd } from "../table.js";
import { sendUndo, toast, toastRefusal } from "../toast.js";
import { Rows, controlOf } from "./rows.js";
import { MOVES, Task, placementOf } from "./tree.js";

const COLLECTION = `${document.body.dataset.api}tasks/`;
const BLANK = { title: "", plan: "", activity: "", failure: "" };
const LOAD_AGAIN_AFTER = 3000;

/** @param {Task} task */
const isBlankDraft = ({ isDraft, record }) => isDraft && !record.url && !record.hasTyping;

export class Editor {
  /** @type {Task} */
  goal;
  /** @type {string[]} */
  undone = [];
  undoEntries = new Set();

  /**
   * @param {PageElement} table
   * @param {any} data
   */
  constructor(table, data) {
    this.table = table;
    this.rows = new Rows(table, data);
    this.load(data);
    this.current = this.goal;
  }

  /** @param {{ rows: any[][] }} data */
  load({ rows }) {
    const known = this.goal?.walk() ?? [];
    const byId = new Map(known.map((task) => [task.record.id, task]));
    const stored = new Set(rows.map(([id]) => id));
    // A row that is being typed in stays on the page, even if the server does not have it.
    const strays = new Set(known.filter((task) => !stored.has(task.record.id) && (isBlankDraft(task) || task.record.hasTyping)));
    const loaded = new Map();
    for (const [id, version, parent, title, plan, activity, failure, own_nominal] of rows) {
      const task = byId.get(id) ?? this.newTask();
      task.record.adopt({ id, version, title, plan, activity, failure, own_nominal });
      Object.assign(task, { parent: loaded.get(parent) ?? null, children: [], isDraft: false });
      task.parent?.children.push(task);
      loaded.set(id, task);
    }
    [this.goal] = loaded.values();
    for (const task of strays) {
      let { parent } = task;
      while (!stored.has(parent.record.id) && !strays.has(parent)) parent = parent.parent;
      if (parent !== task.parent && task.record.hasTyping) {
        toast(gettext("Someone has deleted the task above your new step, which now stands in its place."));
      }
      const earlier = known.slice(0, known.indexOf(task));
      Object.assign(task, { parent: null, children: [] });
      task.place(parent, earlier.findLast((each) => parent.children.includes(each)));
      task.backToDraft();
      if (task.isMisplaced) this.commit(task);
    }
  }

  newTask() {
    const task = new Task();
    /** @type {import("../record.js").View} */
    const view = {
      showValue: (name, value) => {
        if (name === "own_nominal" && value === null && task.row) {
          toast(gettext("Your own nominal value no longer applies; the table's is in use."));
        }
        if (!task.row) return;
        showValue(task.row, name, value);
        this.rows.refresh(task);
      },
      showErrors: (errors) => this.showErrors(task, errors),
      describe: (name, value) => describe(task.row, name, value),
      filledValues: () => Object.fromEntries(Object.keys(BLANK).map((name) => [name, task.record.get(name)])),
      showDeleted: () => this.reload(),
      showSaved: () => {
        for (const child of task.children) if (child.isMisplaced) this.commit(child);
      },
    };
    task.record = new Record({ collection: COLLECTION, stored: { ...BLANK }, identity: () => task.firstPlacement(), view });
    return task;
  }

  /**
   * A refused row is sent again only once the cause may have gone, never by the refusal itself.
   * @param {Task} task
   * @param {Values} errors
   */
  showErrors(task, errors) {
    task.isMisplaced = Boolean(errors.parent || errors.after);
    if (task.record.refused && !task.record.url) task.backToDraft();
    const waits = task.isMisplaced && !task.parent.record.id;
    if (task.row) showErrors(task.row, waits ? { detail: gettext("This is saved once the task above it is.") } : errors);
    // Its neighbour has been deleted or moved elsewhere. Reloading finds it a new place.
    if (task.isMisplaced && !waits) this.reload();
  }

  /** Show what the server holds, once it has heard of everything that the page has done. */
  reload() {
    if (this.reloading) return;
    this.reloading = true;
    inTurn(async () => {
      const { ok, status, data } = isLastInTurn() ? await fetchReply(this.table.dataset.rows) : { ok: false, status: 0, data: null };
      this.reloading = false;
      const stored = new Set(ok ? data.rows.map(([id]) => id) : []);
      // What is typed in a row that someone has deleted is asked about first.
      for (const { record } of ok ? this.goal.walk() : []) if (record.url && !stored.has(record.id) && !record.refused) record.flush();
      if (!isLastInTurn()) this.reload();
      else if (ok) this.replace(data);
      else if (status === 404) toast(gettext("This study has been deleted, or you no longer have access."));
      else setTimeout(() => this.reload(), LOAD_AGAIN_AFTER);
    });
  }

  replace(data) {
    const control = this.table.contains(focused()) ? focused() : undefined;
    const place = this.rows.visible.indexOf(this.current);
    this.load(data);
    this.drawing = true;
    this.rows.draw(this.goal);
    if (control?.isConnected) control.focus();
    this.drawing = false;
    if (this.rows.shown.includes(this.current)) return;
    const { visible } = this.rows;
    const nearest = visible.includes(this.current) ? this.current : (visible[place - 1] ?? this.goal);
    if (control) this.show(nearest);
    else this.current = nearest;
  }

  /** @param {Task} task */
  show(task, name = "title") {
    this.drawing = true;
    this.rows.draw(this.goal, task);
    const control = controlOf(task, name);
    if (document.activeElement !== control) focusAtEnd(control.hidden ? controlOf(task, "title") : control);
    this.drawing = false;
    this.select(task);
  }

  /**
   * A new row is only a draft until something is typed in it.
   * @param {Task} task
   */
  select(task) {
    const left = this.current;
    this.current = task;
    left.row?.classList.remove("current");
    task.row.classList.add("current");
    if (left !== task && !this.commit(left)) {
      left.detach();
      left.isDraft = false;
      this.rows.draw(this.goal);
    }
    this.table.dispatchEvent(new Event("selected"));
  }

  set(task, name, value, delay) {
    task.record.set(name, value, delay);
    this.rows.refresh(task);
  }

  /**
   * Send a row before anything that refers to it, with its place as it is at this moment.
   * @param {Task} task
   */
  commit(task) {
    if (isBlankDraft(task)) return false;
    if (task.isDraft) task.firstPlacement = placementOf(task);
    task.isDraft = false;
    // One that was refused for what it holds would only be refused again.
    if (!task.record.refused || task.isMisplaced) task.record.flush();
    else if (!task.record.url) task.backToDraft();
    return true;
  }

  add() {
    const { current } = this;
    if (!this.commit(current)) return current.depth > 1 ? this.move("outdent") : this.show(current);
    const task = Object.assign(this.newTask(), { isDraft: true });
    const beneath = !current.parent || (current.children.length && !current.folded);
    if (beneath) task.place(current);
    else task.place(current.parent, current);
    return this.show(task);
  }

  /** @param {keyof typeof MOVES} direction */
  move(direction) {
    const task = this.current;
    const target = MOVES[direction](task);
    if (!target) return false;
    const isStored = this.commit(task);
    task.place(...target);
    this.show(task, focused().name || "title");
    const placement = placementOf(task);
    if (isStored) inTurn(() => this.sendMove(task.record, placement()));
    return true;
  }

  /**
   * A row that someone has changed meanwhile stays put, since they may have moved it themselves.
   * @param {Record} record
   * @param {{ parent: number, after: number | null }} placement
   */
  async sendMove(record, placement) {
    if (!record.url) return;
    const waits = { ok: false, data: { detail: gettext("Correct the marked task first.") } };
    const answer = placement.parent ? await send("PATCH", record.url, { ...placement, version: record.version }) : waits;
    if (this.check(answer)) record.adopt(answer.data, {});
  }

  remove() {
    const task = this.current;
    if (!task.parent) return;
    const beneath = task.walk().length - 1;
    const above = this.rows.visible[this.rows.visible.indexOf(task) - 1];
    const isStored = this.commit(task);
    const name = `${task.number} ${task.record.get("title")}`.trim();
    task.detach();
    task.isDraft = false;
    this.show(above);
    if (!isStored) return;
    inTurn(async () => {
      const answer = await task.record.remove({ beneath });
      const text = beneath
        ? ngettext("Deleted “%(name)s” and %(beneath)s task beneath it.", "Deleted “%(name)s” and %(beneath)s tasks beneath it.", beneath)
        : gettext("Deleted “%(name)s”.");
      if (this.check(answer) && answer.entry) toast(interpolate(text, { name, beneath }, true), answer.entry, (entry) => this.undo(entry));
    });
  }

  async paste(text) {
    const { current } = this;
    const isEmpty = !this.commit(current);
    const intoGoal = !current.parent;
    const after = isEmpty ? current.previous : intoGoal ? current.children.at(-1) : current;
    const parent = current.parent ?? current;
    if (isEmpty) this.show(current.previous ?? parent);
    return inTurn(async () => {
      const answer = await send("POST", `${COLLECTION}paste/`, { text, parent: parent.record.id, after: after?.record.id ?? null });
      if (!answer.ok) return answer;
      this.reload();
      const { ids, notes } = answer.data;
      const done = interpolate(ngettext("Pasted %s row.", "Pasted %s rows.", ids.length), [ids.length]);
      toast([done, ...notes].join(" "), answer.entry, (entry) => this.undo(entry));
      return answer;
    });
  }

  undo(chosen) {
    const latest = () => entries.findLast((entry) => !this.undoEntries.has(entry));
    return this.takeBack(() => chosen ?? latest(), gettext("There is nothing to undo."), (entry, made) => {
      this.undoEntries.add(entry).add(made);
      this.undone.push(made);
    });
  }

  redo() {
    return this.takeBack(() => this.undone.pop(), gettext("There is nothing to redo."), () => {});
  }

  async takeBack(pick, whenNone, remember) {
    if (!this.commit(this.current)) this.remove();
    await settle();
    return inTurn(async () => {
      const entry = pick();
      if (!entry) return toast(whenNone);
      const answer = await sendUndo(entry);
      if (answer.ok) remember(entry, answer.entry);
      else this.undoEntries.add(entry);
      return this.check(answer) && this.reload();
    });
  }

  /**
   * After a refusal the page must show what the server holds, not what was hoped for.
   * @param {import("../saving.js").Answer} answer
   */
  check(answer) {
    if (answer.ok) return true;
    toastRefusal(answer);
    this.reload();
    return false;
  }
}
