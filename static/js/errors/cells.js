// A spreadsheet's keys, in tables whose cells grow with their text.

import { neighbour } from "../table.js";

/** @param {PageElement} control */
export const announce = (control) => control.dispatchEvent(new Event("change", { bubbles: true }));

document.addEventListener(
  "keydown",
  (event) => {
    const { target: control, key } = event;
    if (event.defaultPrevented || !control.matches(".sheet [name]:enabled:not([readonly])")) return;
    const isText = control.matches("textarea");
    if ((event.ctrlKey || event.metaKey) && key.toLowerCase() === "d" && control.type !== "checkbox") {
      event.preventDefault();
      const above = neighbour(control, -1);
      if (!above) return;
      control.value = above.value;
      announce(control);
    } else if (isText && event.altKey && key === "Enter") {
      event.preventDefault();
      document.execCommand("insertText", false, "\n");
    } else if (isText && /^Arrow(Up|Down)/.test(key) && control.selectionStart > 0 && control.selectionStart < control.value.length) {
      event.stopPropagation(); // In the middle of a text, the arrows move the caret.
    }
  },
  { capture: true },
);
