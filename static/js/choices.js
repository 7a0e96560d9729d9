// Typing into a list whose choices have codes, such as “I1 · Faulty diagnosis”: by code or by words.

const SAME_WORD_WITHIN = 1200;
const SEPARATOR = " · ";

let typed = { select: /** @type {PageElement} */ (null), text: "", at: 0, before: "" };

/**
 * The ways in which people write a choice, in small letters.
 * @param {HTMLOptionElement} option
 */
export function wordingsOf({ value, text }) {
  const [code, words] = text.split(SEPARATOR);
  const forms = words ? [code, words, `${words} (${code})`] : [text.replace(/ \(.*\)$/, "")];
  return [value, text, ...forms].map((each) => each.toLowerCase());
}

document.addEventListener("keydown", (event) => {
  const { target: select, key, timeStamp } = event;
  if (!select.options || key.length !== 1 || event.ctrlKey || event.metaKey || event.altKey) return;
  const options = [...select.options].map((option) => ({ option, parts: option.text.toLowerCase().split(SEPARATOR) }));
  const goesOn = typed.select === select && timeStamp - typed.at < SAME_WORD_WITHIN;
  if (!options.some(({ parts }) => parts.length > 1) || (key === " " && !goesOn)) return;
  event.preventDefault();
  typed = { select, text: (goesOn ? typed.text : "") + key.toLowerCase(), at: timeStamp, before: goesOn ? typed.before : select.value };
  const starting = (/** @type {number} */ part) => options.find(({ option, parts }) => option.value && parts[part]?.startsWith(typed.text));
  // Letters that name no choice leave the one that was there, not one that they passed on the way.
  const value = (starting(0) ?? starting(1))?.option.value ?? typed.before;
  if (value === select.value) return;
  select.value = value;
  select.dispatchEvent(new CustomEvent("change", { bubbles: true, detail: { isPartial: true } }));
});
