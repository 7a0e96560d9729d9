// Where this device and another have answered one question differently, the expert chooses.

import { PARTS, isGiven, keyOf, partsIn, same } from "./answers.js";
import { button, choices, element, heading, ownWords, paragraph } from "./elements.js";

/**
 * @param {import("./flow.js").Flow} flow
 * @param {string} key
 * @param {(keepsOwn: boolean) => void} onChoice
 */
function clashCard(flow, key, onChoice) {
  const step = flow.steps.find(({ question }) => question && keyOf(question) === key);
  const [own, theirs] = [flow.answers.waiting.get(key).answer, flow.answers.clashes.get(key)];
  const parts = partsIn(own).filter((part) => !same(PARTS[part](own), PARTS[part](theirs)));
  const inWords = (/** @type {Values} */ values) =>
    parts
      .map((part) => (part === "comment" ? `“${values.comment}”` : isGiven(values) ? step?.inWords(values) : gettext("No answer")))
      .join(" ");
  const options = [
    { value: "theirs", label: inWords(theirs), description: gettext("Saved from elsewhere") },
    { value: "own", label: inWords(own), description: gettext("Given on this device") },
  ];
  const group = choices(key, options, undefined, (value) => onChoice(value === "own"), step?.asks);
  group.dataset.unfinished = "true";
  group.addEventListener("change", () => delete group.dataset.unfinished);
  return element("div", { className: "card stack tight" }, step && ownWords(step.about, "help"), group);
}

/**
 * Gives the screen's parts, and what to do once each clash has a choice.
 * @param {import("./flow.js").Flow} flow
 * @param {() => void} onDone
 */
export function clashScreen(flow, onDone) {
  const keys = [...flow.answers.clashes.keys()];
  const chosen = new Map();
  const finish = (/** @type {boolean} */ forAll = undefined) => {
    for (const key of keys) flow.answers.choose(key, forAll ?? chosen.get(key));
    onDone();
  };
  const parts = [
    heading(gettext("Which answer should stand?")),
    paragraph(gettext("You have answered on another device too, or the team has keyed in your paper form. Nothing has been replaced.")),
    keys.length > 1 && button(gettext("Keep all that were saved from elsewhere"), () => finish(false)),
    keys.length > 1 && button(gettext("Keep all that were given on this device"), () => finish(true)),
    ...keys.map((key) => clashCard(flow, key, (keepsOwn) => chosen.set(key, keepsOwn))),
  ];
  return { parts, onSubmit: () => finish() };
}
