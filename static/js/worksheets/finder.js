// A dialog that searches a long list of answers, and adds the chosen one beneath a question.

/** @param {PageElement} dialog */
function narrow(dialog) {
  const words = dialog.querySelector("[type=search]").value.toLowerCase().split(/\s+/);
  const choices = [...dialog.querySelectorAll("[data-code]")];
  for (const choice of choices) {
    const isTaken = document.getElementById(`q-${dialog.dataset.under}.${choice.dataset.code}`);
    choice.hidden = Boolean(isTaken) || !words.every((word) => choice.textContent.toLowerCase().includes(word));
  }
  dialog.querySelector("[data-none]").hidden = choices.some((choice) => !choice.hidden);
}

document.addEventListener("click", ({ target }) => {
  const { findsFor, opens } = target.closest("button")?.dataset ?? {};
  if (!findsFor) return;
  /** @type {PageElement} */
  const dialog = document.querySelector(`#${opens}`);
  dialog.dataset.under = findsFor;
  dialog.querySelector("[type=search]").value = "";
  narrow(dialog);
});
document.addEventListener("input", ({ target }) => target.closest(".finding") && narrow(target.closest(".finding")));
document.addEventListener("keydown", ({ target, key }) => {
  if (key === "ArrowDown" && target.matches(".finding [type=search]")) target.closest(".finding").querySelector("[data-code]:not([hidden])")?.focus();
});
document.addEventListener("sending", ({ target, detail }) => {
  const dialog = target.closest(".finding");
  if (dialog) Object.assign(detail.body, { quantification: dialog.dataset.quantification, question: `${dialog.dataset.under}.${target.dataset.code}` });
});
