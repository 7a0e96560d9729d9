// One gesture has one effect. The second half of a double click or tap would land on whatever the
// first has put there: the next row's Delete, or the next question. So would a key that is held down.

const SAME_TAP_WITHIN = 400;
/** The system counts a mouse's clicks, and may allow longer. */
const SAME_CLICK_WITHIN = 900;
const SAME_PLACE_WITHIN = 24;
const ACTING = "button, a[href]";

/**
 * The last click that counted.
 * @type {{ at: number, x: number, y: number, hasActed: boolean } | undefined}
 */
let last;

/** @param {PageEvent<MouseEvent>} event */
function isEcho({ type, detail, timeStamp, clientX, clientY, target }) {
  // A click by keyboard has no count, and no place.
  if ((type === "click" && !detail) || target.closest("[data-repeats]")) return false;
  // The first click was on the page before.
  if (!last) return detail > 1 && Boolean(target.closest(`${ACTING}, label, [type=checkbox], [type=radio]`));
  const isNear = Math.hypot(clientX - last.x, clientY - last.y) < SAME_PLACE_WITHIN;
  return last.hasActed && isNear && timeStamp - last.at < (detail > 1 ? SAME_CLICK_WITHIN : SAME_TAP_WITHIN);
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
      last = { at: event.timeStamp, x: event.clientX, y: event.clientY, hasActed: Boolean(event.target.closest(ACTING)) };
    }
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
