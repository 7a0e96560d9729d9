// The outline as the page holds it. Changes show at once; the server hears of them in turn.

export class Task {
  parent = null;
  children = [];
  folded = false;
  number = "0";
  depth = 0;
  /** New, and not yet in the queue of saves. */
  isDraft = false;
  /** Refused for its place, which must be found again before it is sent. */
  isMisplaced = false;
  /** @type {import("../record.js").Record} */
  record;
  /** @type {PageElement | undefined} */
  row;
  /** Where a new row is to be stored. */
  firstPlacement = () => placementOf(this)();

  get index() {
    return this.parent.children.indexOf(this);
  }

  get previous() {
    return this.parent?.children[this.index - 1];
  }

  get next() {
    return this.parent?.children[this.index + 1];
  }

  backToDraft() {
    this.isDraft = true;
    this.firstPlacement = () => placementOf(this)();
  }

  detach() {
    this.parent?.children.splice(this.index, 1);
  }

  /** Put it beneath `parent`, behind `after`, or first if there is no `after`. */
  place(parent, after) {
    this.detach();
    this.parent = parent;
    parent.children.splice(after ? after.index + 1 : 0, 0, this);
    parent.folded = false;
  }

  /** This task and all beneath it, in reading order, numbered on the way. */
  walk({ skipFolded = false } = {}) {
    const found = [];
    for (const waiting = [this]; waiting.length; ) {
      const task = waiting.pop();
      found.push(task);
      if (skipFolded && task.folded) continue;
      for (let count = task.children.length; count > 0; count -= 1) {
        const child = task.children[count - 1];
        child.number = task.parent ? `${task.number}.${count}` : `${count}`;
        child.depth = task.depth + 1;
        waiting.push(child);
      }
    }
    return found;
  }
}

/**
 * Its place at this moment. Ids are looked up when the request is sent, since new rows have none
 * until their turn, and a refused one has none even then.
 * @param {Task} task
 */
export function placementOf({ parent, index }) {
  const earlier = parent.children.slice(0, index);
  // No task has the id 0, so a row beneath a refused one is refused too, not misplaced.
  return () => ({ parent: parent.record.id ?? 0, after: earlier.findLast(({ record }) => record.id)?.record.id ?? null });
}

/** Where each move would put a task, as [parent, after], or nothing if it cannot go there. */
export const MOVES = {
  indent: ({ previous }) => previous && [previous, previous.children.at(-1)],
  outdent: ({ parent }) => parent?.parent && [parent.parent, parent],
  up: (task) => {
    if (task.previous) return [task.parent, task.previous.previous];
    const above = task.parent?.previous;
    return above?.children.length ? [above, above.children.at(-1)] : undefined;
  },
  down: (task) => {
    if (task.next) return [task.parent, task.next];
    const below = task.parent?.next;
    return below?.children.length ? [below, undefined] : undefined;
  },
};
