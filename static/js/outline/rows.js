// Drawing the outline. Only one page of rows is in the document, however long the job is.

import { commentsOn, openThreads } from "../comments.js";

const ROWS_A_PAGE = 100;
const template = document.getElementById("outline-row").content.firstElementChild;
const tasksByRow = new WeakMap();

export const taskOf = (element) => tasksByRow.get(element.closest("tr"));
export const controlOf = (task, name) => task.row.querySelector(`[name=${name}]`);

export class Rows {
  page = 0;
  figures = { text: {}, partial: new Set() };
  shown = [];

  constructor(table, { activities, failures }) {
    this.table = table;
    this.pager = document.getElementById("outline-pager");
    this.failures = failures;
    this.letters = Object.fromEntries(activities.map(([key, , letters]) => [key, letters]));
    template.querySelector("[name=activity]").append(...activities.map(([key, label]) => new Option(label, key)));
  }

  /** Draw the page that holds `wanted`, or else the present one; of it, the first `most` rows. */
  draw(goal, wanted, most = ROWS_A_PAGE) {
    for (let above = wanted?.parent; above; above = above.parent) above.folded = false;
    this.visible = goal.walk({ skipFolded: true });
    const pages = Math.ceil(this.visible.length / ROWS_A_PAGE);
    if (wanted) this.page = Math.floor(this.visible.indexOf(wanted) / ROWS_A_PAGE);
    this.page = Math.max(0, Math.min(this.page, pages - 1));
    const first = this.page * ROWS_A_PAGE;
    this.shown = this.visible.slice(first, first + most);

    const body = this.table.tBodies[0];
    const rows = this.shown.map((task) => this.refresh(task));
    const kept = new Set(rows);
    for (const row of [...body.rows]) if (!kept.has(row)) row.remove();
    for (const [place, row] of rows.entries()) if (body.rows[place] !== row) body.insertBefore(row, body.rows[place] ?? null);

    this.pager.hidden = pages < 2;
    const range = { first: first + 1, last: first + rows.length, all: this.visible.length };
    this.pager.querySelector("span").textContent = interpolate(gettext("Rows %(first)s to %(last)s of %(all)s"), range, true);
    this.pager.querySelector("[data-turn='-1']").disabled = this.page === 0;
    this.pager.querySelector("[data-turn='1']").disabled = this.page === pages - 1;
    document.getElementById("outline-empty").hidden = goal.children.length > 0;
  }

  build(task) {
    task.row = template.cloneNode(true);
    tasksByRow.set(task.row, task);
    for (const name of ["title", "plan", "activity"]) controlOf(task, name).value = task.record.get(name);
  }

  refresh(task) {
    if (!task.row) this.build(task);
    const { row, record, number } = task;
    const isGroup = task.children.length > 0 || !task.parent;
    const [activity, failure] = [record.get("activity"), record.get("failure")];
    row.classList.toggle("group", isGroup);
    row.querySelector(".what").style.setProperty("--depth", Math.max(0, task.depth - 1));
    row.querySelector(".what .number").textContent = number;
    const fold = row.querySelector(".fold");
    fold.ariaExpanded = String(!task.folded);
    fold.ariaLabel = interpolate(gettext("Steps of %s"), [number]);
    for (const control of row.querySelectorAll("[name]")) {
      control.ariaLabel = `${control.dataset.label} ${number}`;
      if (control.options) control.hidden = isGroup && !failure;
    }
    controlOf(task, "plan").hidden = !isGroup && !record.get("plan");
    this.offerFailures(controlOf(task, "failure"), activity, failure);
    controlOf(task, "activity").classList.toggle("unset", !activity);
    controlOf(task, "failure").classList.toggle("unset", !failure);
    row.querySelector(".hint").textContent = this.hint(task, activity, failure);
    this.showFigure(task);
    const [remark, item] = [row.querySelector(".remark"), `step:${record.id}`];
    remark.dataset.item = item;
    remark.href = commentsOn(item);
    remark.hidden = !openThreads[item];
    remark.querySelector("b").textContent = openThreads[item] || "";
    return row;
  }

  hint(task, activity, failure) {
    if (failure && task.children.length) return gettext("Not counted: this task has steps beneath it.");
    const unusual = activity && failure && failure !== "none" && !this.letters[activity].includes(failure[0]);
    return unusual ? gettext("Unusual for this activity, but counted.") : "";
  }

  /** The failure types of the activity's own functions come first. */
  offerFailures(select, activity, failure) {
    if (select.dataset.activity !== activity) {
      select.dataset.activity = activity;
      const likely = this.failures.filter(([key]) => this.letters[activity]?.includes(key[0]));
      const group = (label, failures) => {
        const element = Object.assign(document.createElement("optgroup"), { label });
        element.append(...failures.map(([key, text]) => new Option(text, key)));
        return failures.length ? [element] : [];
      };
      select.replaceChildren(
        select.options[0],
        ...group(gettext("Likely for this activity"), likely),
        ...group(likely.length ? gettext("Others") : gettext("All types"), this.failures.filter((each) => !likely.includes(each))),
      );
    }
    select.value = failure;
  }

  showFigure({ row, record: { id } }) {
    const link = row.querySelector(".number > a[data-working]");
    const text = this.figures.text[id];
    link.hidden = !text;
    link.href = `${this.table.dataset.working}${id}/`;
    link.textContent = text === "?" ? gettext("Unrated") : this.figures.partial.has(id) ? `≥ ${text}` : text;
  }

  showFigures({ text, partial }) {
    this.figures = { text, partial: new Set(partial) };
    for (const task of this.shown) this.showFigure(task);
  }
}
