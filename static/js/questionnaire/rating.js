// One condition of one task, answered with a level or a score.

import { isGiven, keyOf } from "./answers.js";
import { button, choices, commentBox, earlierRound, element, figure, heading, paragraph, say } from "./elements.js";

/** @typedef {import("./flow.js").Flow} Flow */

const UNKNOWN = "?";
const dontKnow = () => ({ value: UNKNOWN, label: gettext("I don't know") });
/** @param {Values} answer */
const valuesOf = ({ level, score, unknown }) => (unknown ? { unknown } : level ? { level } : { score });

/**
 * @param {Values} condition
 * @param {Values} answer
 */
function inWords(condition, { level, score, unknown }) {
  if (unknown) return gettext("I don't know");
  return level ? condition.levels.find(({ key }) => key === level).label : figure(score);
}

/** @type {(task: Values, number: number, count: number) => HTMLElement} */
function subject({ title, within, steps, more_steps: more }, number, count) {
  const listed = [...steps, more && say(gettext("and %(more)s more"), { more })].filter(Boolean);
  return element(
    "div",
    { className: "subject" },
    paragraph(say(gettext("Task %(number)s of %(count)s"), { number, count }) + (within ? ` · ${within}` : ""), "help"),
    element("h2", { dir: "auto" }, title),
    steps.length > 0 &&
      element("details", {}, element("summary", {}, gettext("What it involves")), element("ul", {}, listed.map((step) => element("li", { dir: "auto" }, step)))),
  );
}

function levelChoices(condition, answer, give) {
  const options = condition.levels.map(({ key, label, description }) => ({ value: key, label, description }));
  const chosen = answer?.unknown ? UNKNOWN : answer?.level;
  return choices("level", [...options, dontKnow()], chosen, (value) => give(value === UNKNOWN ? { unknown: true } : { level: value }));
}

function scoreChoices(condition, answer, give) {
  const score = answer?.score ?? "";
  const slider = element("input", { type: "range", min: 0, max: 100, value: score === "" ? 50 : score, ariaLabel: gettext("Score, by slider") });
  const box = element("input", { value: score === "" ? "" : figure(score), inputMode: "numeric", ariaLabel: gettext("Score from 0 to 100") });
  const error = element("p", { className: "error", role: "alert" });
  const unknown = choices("level", [dontKnow()], answer?.unknown && UNKNOWN, () => settle("", { unknown: true }));
  // Typing 150 passes through 1 and 15. Neither may stay, and nor may an emptied box clear the answer.
  let whole = isGiven(answer) ? valuesOf(answer) : undefined;
  let passing;
  function take(shown, values) {
    box.value = shown;
    slider.classList.toggle("unset", shown === "");
    unknown.querySelector("input").checked = Boolean(values.unknown);
    error.textContent = "";
    box.ariaInvalid = null;
    give(values);
  }
  function settle(shown, values) {
    [whole, passing] = [values, undefined];
    take(shown, values);
  }
  slider.classList.toggle("unset", score === "");
  slider.oninput = slider.onpointerup = () => settle(figure(Number(slider.value)), { score: Number(slider.value) });
  box.onchange = () => {
    [whole, passing] = [passing ?? whole, undefined];
  };
  box.oninput = () => {
    // Phones set to Persian, Arabic or Thai type their own digits, whose code points end in the value.
    const text = box.value.trim().replace(/[٠-٩۰-۹๐-๙]/g, (digit) => String(digit.codePointAt(0) % 16)).replace(/[,٫]/, ".");
    if (/^\d+\.?\d*$/.test(text) && Number(text) <= 100) {
      slider.value = text;
      passing = { score: Number(text) };
      return take(box.value, passing);
    }
    if (passing) take(box.value, whole ?? { score: null });
    passing = undefined;
    const stands = whole && say(gettext("Until then, your answer stays: %(answer)s."), { answer: inWords(condition, whole) });
    error.textContent = text || whole ? [gettext("Give a number from 0 to 100."), stands].filter(Boolean).join(" ") : "";
    box.ariaInvalid = text ? "true" : null;
    return undefined;
  };
  const ends = element("div", { className: "row spread help" }, element("span", {}, gettext("0: worst")), element("span", {}, gettext("100: best")));
  const anchors = condition.levels.flatMap(({ score: at, description }) => [element("dt", {}, figure(at)), element("dd", { className: "soft" }, description)]);
  return [element("div", { className: "score" }, slider, box, ends), error, element("dl", { className: "anchors" }, anchors), unknown];
}

/**
 * Offers what was answered for the task before: for this question, and at a task's start for all.
 * @param {Values} task
 * @param {Values} condition
 * @param {Flow} flow
 */
function sameAsBefore(task, condition, flow) {
  const { data, answers } = flow;
  const previous = data.tasks[data.tasks.indexOf(task) - 1];
  const before = (each) => previous && answers.get({ task: previous.id, condition: each.key });
  const own = (each) => ({ task: task.id, condition: each.key });
  const copy = (each) => answers.set(own(each), valuesOf(before(each)));
  const open = data.conditions.filter((each) => isGiven(before(each)) && !isGiven(answers.get(own(each))));
  const one = () => {
    copy(condition);
    flow.next();
  };
  const all = () => {
    open.forEach(copy);
    flow.nextUnanswered();
  };
  return [
    isGiven(before(condition)) && button(say(gettext("Same as the previous task: %(answer)s"), { answer: inWords(condition, before(condition)) }), one),
    condition === data.conditions[0] && open.length > 1 && button(say(gettext("Same as the previous task for all %(count)s questions"), { count: open.length }), all),
  ];
}

/**
 * @param {Values} task
 * @param {Values} condition
 * @param {Values} question
 * @param {Flow} flow
 */
function ratingScreen(task, condition, question, flow) {
  const { data, answers } = flow;
  const answer = answers.get(question);
  const give = (values) => flow.give(question, values);
  const earlier = flow.earlier(question);
  const own = typeof earlier?.own === "string" ? { level: earlier.own } : typeof earlier?.own === "number" && { score: earlier.own };
  const keep = () => {
    give(own);
    flow.next();
  };
  const [one, all] = sameAsBefore(task, condition, flow);
  const wantsScore = typeof answer?.score === "number" || (data.round.scale === "scores" && !answer?.level);
  return [
    subject(task, data.tasks.indexOf(task) + 1, data.tasks.length),
    all,
    heading(condition.question),
    earlier && earlierRound(earlier, condition.levels.map(({ label }) => label), own && inWords(condition, own), own && keep),
    one,
    (wantsScore ? scoreChoices : levelChoices)(condition, answer, give),
    commentBox(answer?.comment, (comment) => give({ comment })),
  ];
}

/**
 * @param {Values} task
 * @param {Values} data
 * @returns {import("./flow.js").Step[]}
 */
export function ratingSteps(task, data) {
  return data.conditions.map((/** @type {Values} */ condition) => {
    const question = { task: task.id, condition: condition.key };
    return {
      key: keyOf(question),
      question,
      about: task.title,
      asks: condition.question,
      inWords: (/** @type {Values} */ answer) => inWords(condition, answer),
      screen: (/** @type {Flow} */ flow) => ratingScreen(task, condition, question, flow),
    };
  });
}
