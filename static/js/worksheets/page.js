import "../runs.js";
import "./finder.js";
import "./spare_rows.js";
import "./upload.js";
import { showWhatApplies } from "./conditional.js";

showWhatApplies(document);

// A message must not appear inside a closed section, and neither must a field that a link points to.
function reveal(element) {
  for (let part = element?.closest("details"); part; part = part.parentElement.closest("details")) part.open = true;
}
new MutationObserver((changes) => {
  for (const { target } of changes) if (target instanceof Element && target.ariaInvalid === "true") reveal(target);
}).observe(document.body, { subtree: true, attributeFilter: ["aria-invalid"] });

function goToLinked() {
  const linked = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  reveal(linked);
  linked?.querySelector("[name]:not([type=hidden])")?.focus();
}
addEventListener("hashchange", goToLinked);
goToLinked();

document.addEventListener("change", ({ target }) => {
  const figures = target.closest("[data-record]")?.querySelector("[data-opens-on]");
  if (figures && target.options && target.value === figures.dataset.opensOn) figures.open = true;
});
