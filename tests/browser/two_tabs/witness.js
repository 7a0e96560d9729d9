// Runs in each tab, and tells the test what its user could see, and what it showed as saved.
// Every value that the test types is a mark, like 77.0017, that is typed only once.

const marksIn = (text) => text.match(/77\.\d{3}7/g) ?? [];
const valuesIn = (root) => [...root.querySelectorAll("input, textarea")].map((each) => each.value).join(" ");
const inSight = () => marksIn(`${document.body.innerText} ${document.querySelector("#canvas")?.textContent} ${valuesIn(document)}`);
const pending = new Set();

for (const type of ["pointerdown", "keydown", "beforeinput"]) {
  addEventListener(type, () => witness("saw", inSight(), Date.now()), { capture: true });
}
addEventListener("input", ({ target }) => marksIn(target.type === "radio" ? "" : target.value).map((mark) => pending.add(mark)), { capture: true });
// The text that is typed over was never shown as saved.
addEventListener("beforeinput", ({ target }) => marksIn(target.value ?? "").map((mark) => pending.delete(mark)), { capture: true });
addEventListener(
  "click",
  ({ target }) => {
    const question = target.closest("dialog");
    if (target.value === "yes") witness("agreed", [question.innerText], Date.now());
    const givenUp = target.matches("[value=no], [value=theirs]")
      ? question.innerText
      : target.textContent.includes("Keep all that were saved")
        ? document.body.innerText
        : target.closest("[data-remove]")
          ? valuesIn(target.closest("tr"))
          : "";
    for (const mark of marksIn(givenUp)) pending.delete(mark);
  },
  { capture: true },
);
new MutationObserver(() => {
  if (document.body.dataset.save !== "saved") return;
  // The questionnaire has gone on to other screens.
  const isShown = (mark) => document.getElementById("screen") || inSight().includes(mark);
  witness("saved", [...pending].filter(isShown), Date.now());
  pending.clear();
}).observe(document, { subtree: true, attributeFilter: ["data-save"] });
