// Comparing two items in words, and the look at consistency that follows the last pair.

import { keyOf } from "./answers.js";
import { button, choices, commentBox, earlierRound, element, figure, heading, paragraph, say } from "./elements.js";
import { request } from "./link.js";

/** @typedef {import("./flow.js").Flow} Flow */

/** @param {Values} comparison */
const checkOf = ({ id }) => `check ${id}`;
const middle = (value) => (Array.isArray(value) ? value[1] : value);
const strengthOf = (value) => Math.round(Math.max(middle(value), 1 / middle(value)));
/** @type {(comparison: Values, id: number) => Values} */
const itemOf = ({ items }, id) => items.find((item) => item.id === id);

/** @type {(comparison: Values, pair: Values, value: number | number[], scale: Values) => string} */
function sentence(comparison, { first, second }, value, scale) {
  const [more, less] = (middle(value) < 1 ? [second, first] : [first, second]).map((id) => itemOf(comparison, id).label);
  return say(gettext("“%(more)s” is %(how)s “%(less)s”."), { more, less, how: scale[strengthOf(value)] });
}

/** @type {(comparison: Values, valueFor: (pair: Values) => unknown) => boolean} */
function isConnected({ items, pairs }, valueFor) {
  const reached = new Set([items[0].id]);
  const judged = pairs.filter(([first, second]) => valueFor({ first, second }));
  for (const id of reached) {
    for (const pair of judged) if (pair.includes(id)) reached.add(pair[0]).add(pair[1]);
  }
  return reached.size === items.length;
}

/**
 * @param {Values} comparison
 * @param {Values} question
 * @param {number} number
 * @param {Flow} flow
 */
function pairScreen(comparison, question, number, flow) {
  const { data, answers } = flow;
  const [first, second] = [question.first, question.second].map((id) => itemOf(comparison, id));
  const answer = answers.get(question);
  const give = (values) => flow.give(question, values);
  const standing = (pair) => {
    const now = answers.get(pair);
    return now?.unknown ? undefined : (now?.value ?? flow.earlier(pair)?.own);
  };
  const value = answer?.value && middle(answer.value);
  let side = answer?.unknown ? "unknown" : value && (value === 1 ? "equal" : value > 1 ? "first" : "second");
  let strength = value && value !== 1 ? strengthOf(value) : undefined;

  const reading = element("p", { className: "notice accent", role: "status" });
  const enough = element(
    "div",
    { className: "stack tight" },
    paragraph(gettext("Every item is now linked to the others, so you may stop. More answers make the result surer."), "help"),
    button(gettext("Stop here and check my answers"), () => flow.visit({ at: checkOf(comparison) })),
  );
  const strengths = choices(
    "strength",
    [[2, gettext("Slightly")], [3, gettext("Moderately")], [5, gettext("Strongly")], [7, gettext("Very strongly")], [9, gettext("Extremely")]].map(([step, label]) => ({ value: step, label })),
    strength,
    (chosen) => {
      strength = chosen;
      take();
    },
    gettext("How much more?"),
  );
  strengths.classList.add("strengths");

  /** A side that still lacks its strength replaces nothing. */
  const isHalfMade = () => ["first", "second"].includes(side) && !strength;

  function show() {
    const given = !isHalfMade() && answers.get(question)?.value;
    strengths.hidden = !["first", "second"].includes(side);
    strengths.dataset.unfinished = String(isHalfMade());
    reading.hidden = !given && strengths.hidden;
    reading.textContent = given ? sentence(comparison, question, given, data.scale) : gettext("Choose how much more, to complete this answer.");
    enough.hidden = number === comparison.pairs.length || !isConnected(comparison, standing);
  }
  function take() {
    if (side === "unknown") give({ unknown: true });
    else if (!isHalfMade()) give({ value: { equal: 1, first: strength, second: 1 / strength }[side] });
    show();
    reading.scrollIntoView({ block: "nearest" });
  }
  show();

  const sides = [
    { ...first, value: "first" },
    { ...second, value: "second" },
    { value: "equal", label: gettext("They matter equally") },
    { value: "unknown", label: gettext("I don't know") },
  ];
  const earlier = flow.earlier(question);
  const farMore = (item) => say(gettext("%(label)s, by far"), item);
  const keep = () => {
    give({ value: earlier.own });
    flow.next();
  };
  return [
    element(
      "div",
      { className: "subject" },
      paragraph(say(gettext("Pair %(number)s of %(count)s"), { number, count: comparison.pairs.length }), "help"),
      element("h2", { dir: "auto" }, comparison.name),
    ),
    heading(comparison.question),
    earlier &&
      earlierRound(
        earlier,
        [farMore(first), first.label, gettext("Equal"), second.label, farMore(second)],
        earlier.own && sentence(comparison, question, earlier.own, data.scale),
        earlier.own && keep,
      ),
    choices("side", sides, side, (chosen) => {
      side = chosen;
      take();
    }),
    strengths,
    reading,
    commentBox(answer?.comment, (comment) => give({ comment })),
    enough,
  ];
}

function verdict(comparison, found, flow) {
  const { data } = flow;
  if (!found.connected) {
    return [paragraph(gettext("Your answers do not yet link every item to the others, so they give no ranking of your own. They still count for the panel."))];
  }
  const ratio = figure(found.consistency_ratio, 2);
  const words = !found.checkable
    ? gettext("You gave just enough answers for a ranking, so none of them checks another.")
    : found.consistent
      ? say(gettext("Your answers fit together well (consistency ratio %(ratio)s; up to 0.10 is good)."), { ratio })
      : say(gettext("Some of your answers contradict each other (consistency ratio %(ratio)s; up to 0.10 is good)."), { ratio });
  const conflicts = found.conflicts.map((conflict) =>
    element(
      "div",
      { className: "card stack tight" },
      paragraph(sentence(comparison, conflict, conflict.given, data.scale)),
      paragraph(`${gettext("Your other answers suggest:")} ${sentence(comparison, conflict, conflict.suggested, data.scale)}`, "help"),
      button(gettext("Look again"), () => flow.revisit(conflict)),
    ),
  );
  return [
    paragraph(words, found.consistent ? "notice accent" : "notice"),
    element("h2", {}, gettext("Your ranking")),
    element("ol", { className: "ranking" }, found.ranking.map((label) => element("li", { dir: "auto" }, label))),
    conflicts.length > 0 &&
      element(
        "details",
        { open: !found.consistent },
        element("summary", {}, gettext("The answers that fit the others least")),
        element("div", { className: "stack tight" }, paragraph(gettext("Change one only if you agree."), "help"), conflicts),
      ),
  ];
}

function checkScreen(comparison, flow) {
  const place = element("div", { className: "stack" }, paragraph(gettext("Checking…"), "soft"));
  place.setAttribute("aria-live", "polite");
  flow.answers.send().then(async (isSent) => {
    const { ok, data } = isSent ? await request(`consistency/${comparison.id}/`) : { ok: false, data: null };
    const later = paragraph(gettext("This check needs a connection. You can go on, and come back to it later."));
    place.replaceChildren(...(ok ? verdict(comparison, data, flow) : [later]).filter(Boolean));
  });
  return [paragraph(comparison.name, "help"), heading(gettext("How well do your answers fit together?")), place];
}

/**
 * @param {Values} comparison
 * @param {Values} data
 * @returns {import("./flow.js").Step[]}
 */
export function pairSteps(comparison, data) {
  const pairs = comparison.pairs.map((/** @type {number[]} */ [first, second], /** @type {number} */ place) => ({
    key: keyOf({ first, second }),
    question: { first, second },
    about: comparison.name,
    asks: comparison.question,
    inWords: (/** @type {Values} */ { unknown, value }) => (unknown ? gettext("I don't know") : sentence(comparison, { first, second }, value, data.scale)),
    screen: (/** @type {Flow} */ flow) => pairScreen(comparison, { first, second }, place + 1, flow),
  }));
  return [...pairs, { key: checkOf(comparison), screen: (/** @type {Flow} */ flow) => checkScreen(comparison, flow) }];
}
