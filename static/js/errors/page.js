// What the pages of the register, the errors, the incidents and the actions share.

import { recordOf } from "../forms.js";
import "../worksheets/spare_rows.js";
import { showWhatApplies } from "../worksheets/conditional.js";
import "./cells.js";
import "./new_action.js";
import "./offers.js";
import "./photographs.js";

showWhatApplies(document);

const query = new URLSearchParams(location.search);
const linked = document.getElementById(`action-${query.get("action")}`) ?? document.getElementById(`cause-${query.get("cause")}`);
linked?.classList.add("linked");
linked?.scrollIntoView({ block: "center" });
linked?.querySelector("details[open] select")?.focus();

// A row that was added on this page has no number in its markup, so its verdict is found by its record.
document.body.addEventListener("htmx:afterSwap", () => {
  for (const cell of document.querySelectorAll("[data-verdict]")) {
    const row = cell.closest("tr");
    const fresh = document.querySelector(`[data-verdict-of="${recordOf(row).id ?? row.dataset.id}"]`);
    if (fresh) cell.replaceChildren(fresh.content.cloneNode(true));
  }
});

// One consequent is offered by one kind of link only, which its group in the list gives.
document.addEventListener("sending", ({ target, detail }) => {
  const group = target.querySelector("select[name=antecedent]")?.selectedOptions[0]?.closest("optgroup");
  if (group) detail.body.link = group.dataset.link;
});
