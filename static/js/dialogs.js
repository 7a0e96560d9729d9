// The questions that a save may have to ask.

/** Resolves to the value of the button that closed the dialog, or "" after Escape. */
function ask(dialog, rows) {
  const body = dialog.querySelector("tbody");
  body.replaceChildren();
  for (const cells of rows) {
    const row = body.insertRow();
    for (const text of cells) Object.assign(row.insertCell(), { textContent: text, dir: "auto" });
  }
  dialog.querySelector("table").hidden = !rows.length;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue)));
}

/** "mine" or "theirs". Escape chooses neither, and either would lose something: ask again. */
export async function askWhose(rows) {
  return (await ask(document.getElementById("conflict"), rows)) || askWhose(rows);
}

/** Whether to go ahead with a write, given the results before and after it. */
export async function askToGoAhead({ detail, effects, results }) {
  const dialog = document.getElementById("effects");
  dialog.querySelector("h2").textContent = detail;
  const items = effects.map((textContent) => Object.assign(document.createElement("li"), { textContent }));
  dialog.querySelector("ul").replaceChildren(...items);
  return (await ask(dialog, results.map(({ name, before, after }) => [name, before, after]))) === "yes";
}
