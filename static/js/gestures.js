// One gesture has one effect. The second half of a double click or tap would land on whatever the
// first has put there: the next row's Delete, or the next question. So would a key that is held down.

const SAME_TAP_WITHIN = 400;
/** The system counts a mouse's clicks, and may allow longer. */
const SAME_CLICK_WITHIN = 900;
const SAME_PLACE_WITHIN = 24;
/** A choice in the questionnaire may bring more of them into sight. */
const ACTING = "button, a[href], label.choice";
const WRITTEN_IN = "input:not([type=checkbox], [type=radio])";

/**
 * The last click that counted, and the control that acted on it.
 * @type {{ at: number, x: number, y: number, on: Element | null } | undefined}
 */
let last;

/** @param {PageEvent<MouseEvent>} event */
function isEcho({ type, detail, timeStamp, clientX, clientY, target }) {
  // A click by keyboard has no count, and no place.
  if ((type === "click" && !detail) || target.closest("[data-repeats]")) return false;
  // The first click was on the page before.
  if (!last) return detail > 1 && Boolean(target.closest(`${ACTING}, label, [type=checkbox], [type=radio]`));
  // A label passes its click on to its radio button.
  if (last.on?.matches("label") && last.on.contains(target)) return false;
  const isNear = Math.hypot(clientX - last.x, clientY - last.y) < SAME_PLACE_WITHIN;
  return Boolean(last.on) && isNear && timeStamp - last.at < (detail > 1 ? SAME_CLICK_WITHIN : SAME_TAP_WITHIN);
}

/** @param {Event} event */
function swallow(event) {
  event.preventDefault();
  event.stopImmediatePropagation();
}

for (const type of /** @type {const} */ (["mousedown", "pointerdown", "pointerup"])) {
  addEventListener(type, (event) => isEcho(event) && swallow(event), { capture: true });
}

addEventListener(
  "click",
  (event) => {
    if (isEcho(event)) swallow(event);
    else if (event.detail) {
      last = { at: event.timeStamp, x: event.clientX, y: event.clientY, on: event.target.closest(ACTING) };
    }
  },
  { capture: true },
);

// Whoever has typed or chosen a file since the last click means the next one.
addEventListener(
  "input",
  ({ target }) => {
    if (last && target.matches(WRITTEN_IN)) last.on = null;
  },
  { capture: true },
);

addEventListener(
  "keydown",
  (event) => {
    const presses = event.key === "Enter" && !event.target.matches("textarea:not(.editable *), [data-repeats]");
    if (event.repeat && presses) swallow(event);
  },
  { capture: true },
);
