// The questions that a save may have to ask. One is shown at a time.

/** A question can come up in the middle of typing or clicking, which must not answer it. */
const DEAF_FOR = 400;

/** @type {Promise<unknown>} */
let asking = Promise.resolve();

/**
 * Resolves to the value of the button that closed the dialog, or to "" after Escape.
 * @param {string} id
 * @param {string[][]} rows
 * @param {(dialog: PageElement) => void} [fill]
 * @returns {Promise<string>}
 */
function ask(id, rows, fill) {
  const dialog = document.getElementById(id);
  const answered = asking.then(() => {
    const body = dialog.querySelector("tbody");
    body.replaceChildren();
    for (const cells of rows) {
      const row = body.insertRow();
      for (const text of cells) Object.assign(row.insertCell(), { textContent: text, dir: "auto" });
    }
    dialog.querySelector("table").hidden = !rows.length;
    fill?.(dialog);
    const buttons = dialog.querySelectorAll("button");
    for (const button of buttons) button.disabled = true;
    setTimeout(() => {
      for (const button of buttons) button.disabled = false;
    }, DEAF_FOR);
    dialog.returnValue = "";
    dialog.showModal();
    return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
  });
  asking = answered;
  return answered;
}

/**
 * "mine" or "theirs". Escape chooses neither, and either would lose something: ask again.
 * @param {string[][]} rows
 * @returns {Promise<string>}
 */
export async function askWhose(rows) {
  return (await ask("conflict", rows)) || askWhose(rows);
}

/**
 * @typedef {object} Question
 * @property {string} detail
 * @property {string[]} [effects]
 * @property {{ name: string, before: string, after: string }[]} [results]
 * @property {string} [yes]
 * @property {string} [no]
 * @property {boolean} [insists] No would lose something too, so Escape is no answer.
 *
 * @param {Question} question
 * @returns {Promise<boolean>}
 */
export async function askToGoAhead(question) {
  const { detail, effects = [], results = [], yes = gettext("Go ahead"), no = gettext("Cancel") } = question;
  const rows = results.map(({ name, before, after }) => [name, before, after]);
  const answer = await ask("effects", rows, (dialog) => {
    const items = effects.map((textContent) => Object.assign(document.createElement("li"), { textContent, dir: "auto" }));
    dialog.querySelector("h2").textContent = detail;
    dialog.querySelector("ul").replaceChildren(...items);
    dialog.querySelector("[value=yes]").textContent = yes;
    dialog.querySelector("[value=no]").textContent = no;
  });
  return !answer && question.insists ? askToGoAhead(question) : answer === "yes";
}

const MOST_LISTED = 6;

/**
 * Who did what, in a line each.
 * @param {{ author: string, summary: string }[]} entries
 */
export function linesOf(entries) {
  const lines = [...new Set(entries.map(({ author, summary }) => `${author}: ${summary}`))];
  const more = lines.splice(MOST_LISTED).length;
  return more ? [...lines, interpolate(gettext("and %s more"), [more])] : lines;
}
