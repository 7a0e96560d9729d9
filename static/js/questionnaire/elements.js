// The few pieces that every screen is made of. Text is only ever set as text.

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat().filter(Boolean));
  return made;
}

// Where directions mix, text is isolated, or it could swap the two ends of the sentence that it stands in.
const isolated = (value) => (document.dir === "rtl" || /[\u0590-\u08ff\ufb1d-\ufefc]/.test(value) ? `\u2068${value}\u2069` : value);
/** In the language's own digits. */
export const figure = (number, decimals = 0) =>
  number.toLocaleString(document.documentElement.lang, { useGrouping: false, minimumFractionDigits: decimals, maximumFractionDigits: decimals || 6 });
const inSentence = (value) => (typeof value === "number" ? figure(value) : isolated(value));
export const say = (text, values) =>
  interpolate(text, Object.fromEntries(Object.entries(values).map(([name, value]) => [name, inSentence(value)])), true);
export const heading = (text) => element("h1", { tabIndex: -1, dir: "auto", id: "question" }, text);
export const paragraph = (text, className = "") => element("p", { className }, text);
export const ownWords = (text, className) => element("p", { className, dir: "auto" }, text);
export const button = (text, onclick, className = "") => element("button", { type: "button", className: `button ${className}`, onclick }, text);

/** `options` holds {value, label, description}. */
export function choices(name, options, chosen, onChoice, legend) {
  const group = element("fieldset", { className: "choices" }, legend && element("legend", {}, legend));
  if (!legend) group.setAttribute("aria-labelledby", "question");
  for (const { value, label, description } of options) {
    const input = element("input", { type: "radio", name, value, checked: value === chosen, onchange: () => onChoice(value) });
    const words = description && element("span", { className: "help" }, description);
    group.append(element("label", { className: "choice" }, input, element("b", { dir: "auto" }, label), words));
  }
  return group;
}

export function commentBox(text, onText) {
  const box = element("textarea", { value: text ?? "", dir: "auto", maxLength: 2000, ariaLabel: gettext("Comment") });
  box.oninput = () => onText(box.value);
  return element("details", { open: Boolean(text) }, element("summary", {}, gettext("Add a comment")), box);
}

/** The last round's head counts, beside the expert's own answer. */
export function earlierRound({ spread, median }, labels, own, onKeep) {
  const bar = (count) => {
    const drawn = element("span", { className: "bar-of" });
    drawn.style.width = `${(100 * count) / Math.max(...spread)}%`;
    return drawn;
  };
  const rows = spread?.map((count, place) => element("li", {}, element("span", { dir: "auto" }, labels[place]), bar(count), element("b", {}, figure(count))));
  return element(
    "section",
    { className: "notice accent" },
    element("b", {}, rows ? gettext("What the panel said last round") : gettext("Too few answered last round to show the panel's view.")),
    rows && element("ul", { className: "spread-list" }, rows),
    typeof median === "number" && paragraph(say(gettext("The middle score was %(median)s."), { median })),
    own && paragraph(say(gettext("You said: %(own)s"), { own }), "below"),
    onKeep && button(gettext("Keep my answer"), onKeep, "below"),
  );
}
