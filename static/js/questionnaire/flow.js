// The order of the screens, and moving between them.

import { isGiven, keyOf } from "./answers.js";
import { clashScreen } from "./clashes.js";
import { button, element, heading, ownWords, paragraph, say } from "./elements.js";
import { languageChoice } from "./language.js";
import { request } from "./link.js";
import { pairSteps } from "./pairs.js";
import { ratingSteps } from "./rating.js";

/**
 * @typedef {object} Step
 * @property {string} key
 * @property {(flow: Flow) => any[]} screen
 * @property {Values} [question] With it come `about`, `asks` and `inWords`.
 * @property {string} [about]
 * @property {string} [asks]
 * @property {(answer: Values) => string} [inWords]
 *
 * Where the expert is: a step's key, or "start", "end" or "thanks". The browser's history holds these.
 * @typedef {{ at: string, returnTo?: string }} Place
 */

const DEAF_FOR = 400;
const UNFINISHED = "[data-unfinished='true'] input, [aria-invalid='true']";
const form = document.getElementById("screen");

/**
 * @param {any[]} parts
 * @param {() => unknown} [onSubmit]
 */
export function showScreen(parts, onSubmit) {
  form.replaceChildren(...parts.flat().filter(Boolean));
  form.onsubmit = (event) => {
    event.preventDefault();
    // A half-given answer would otherwise be passed over as if it were a skip.
    const unfinished = form.querySelector(UNFINISHED);
    if (unfinished) unfinished.focus();
    else onSubmit?.();
  };
  scrollTo(0, 0);
  form.querySelector("h1").focus({ preventScroll: true });
}

const footer = (forward, back) => element("div", { className: "steps" }, back && button(gettext("Back"), back), element("button", { className: "button primary" }, forward));

export class Flow {
  /** @type {Place} */
  place = { at: "start" };
  isAsking = false;

  /**
   * @param {Values} data
   * @param {import("./answers.js").Answers} answers
   */
  constructor(data, answers) {
    this.answers = answers;
    this.take(data);
  }

  /** @param {Values} data */
  take(data) {
    this.data = data;
    this.before = new Map(data.earlier.map((/** @type {Values} */ earlier) => [keyOf(earlier), earlier]));
    /** @type {[string, Step[]][]} */
    this.parts = [
      ...data.tasks.map((/** @type {Values} */ task) => [task.title, ratingSteps(task, data)]),
      ...data.comparisons.map((/** @type {Values} */ each) => [each.name, pairSteps(each, data)]),
    ];
    this.steps = this.parts.flatMap(([, steps]) => steps);
  }

  /**
   * The same screen again, with the questions and answers as they now are.
   * @param {Values} data
   */
  renew(data) {
    const scrolled = scrollY;
    this.take(data);
    this.show(this.place);
    scrollTo(0, scrolled);
  }

  /** Whether drawing the screen again would lose something half done. */
  get isInUse() {
    const isTyping = document.activeElement?.matches("textarea, input:not([type=radio])") && document.hasFocus();
    return this.isAsking || isTyping || Boolean(form.querySelector(UNFINISHED));
  }

  /** The step's index, or -1. */
  get at() {
    return this.steps.findIndex(({ key }) => key === this.place.at);
  }

  open() {
    this.visit({ at: this.data.finished ? "thanks" : "start" }, "replaceState");
  }

  /**
   * Each screen is an entry in the browser's history, so that the phone's Back goes to the one before.
   * @param {Place} place
   * @param {"pushState" | "replaceState"} how
   */
  visit(place, how = "pushState") {
    try {
      history[place.at === this.place.at ? "replaceState" : how](place, "");
    } catch {
      // Safari allows only so many in a short time.
    }
    this.show(place);
  }

  /** @param {Place} place */
  show(place) {
    this.place = place;
    this.isAsking = false;
    const step = this.steps[this.at];
    if (this.answers.clashes.size) this.askAboutClashes();
    else if (step) showScreen([...step.screen(this), footer(gettext("Next"), () => this.leaveStep(-1))], () => this.next());
    else if (place.at === "end") this.showEnd();
    else if (place.at === "thanks") this.showThanks();
    else this.showStart();
    this.showProgress();
  }

  askAboutClashes() {
    if (this.isAsking) return;
    this.isAsking = true;
    const { parts, onSubmit } = clashScreen(this, () => {
      this.show(this.place);
      this.answers.report("saving");
      this.answers.send();
    });
    showScreen([...parts, footer(gettext("Carry on"))], onSubmit);
    // It comes up unasked, perhaps under a finger that is on its way down.
    form.style.pointerEvents = "none";
    setTimeout(() => form.style.removeProperty("pointer-events"), DEAF_FOR);
  }

  earlier(question) {
    return this.before.get(keyOf(question));
  }

  /** @param {Step} step */
  isOpen({ question }) {
    return Boolean(question) && !isGiven(this.answers.get(question));
  }

  /** @param {Step[]} steps */
  tally(steps) {
    const count = steps.filter(({ question }) => question).length;
    return { count, answered: count - steps.filter((step) => this.isOpen(step)).length };
  }

  /**
   * @param {Values} question
   * @param {Values} values
   */
  give(question, values) {
    this.answers.set(question, values);
    this.showProgress();
  }

  showProgress() {
    const { count, answered } = this.tally(this.steps);
    Object.assign(document.getElementById("progress"), { hidden: false, max: count, value: answered });
    const contents = document.getElementById("contents");
    Object.assign(contents, { hidden: false, onclick: () => this.go(-1) });
    contents.querySelector("span").textContent = say(gettext("%(answered)s of %(count)s answered"), { answered, count });
    const step = this.steps[this.at];
    if (!step || this.isAsking) return;
    const forward = form.querySelector(".steps > :last-child");
    forward.textContent = this.isOpen(step) ? gettext("Skip") : gettext("Next");
    forward.classList.toggle("primary", !this.isOpen(step));
  }

  /** @param {number} at A step's index. Before them all is the start, and after them the end. */
  go(at) {
    this.visit({ at: this.steps[at]?.key ?? (at < 0 ? "start" : "end") });
  }

  /** @param {1 | -1} direction */
  leaveStep(direction) {
    if (this.place.returnTo) this.visit({ at: this.place.returnTo });
    else this.go(this.at + direction);
  }

  next() {
    this.leaveStep(1);
  }

  nextUnanswered(from = this.at) {
    const found = this.steps.findIndex((step, at) => at >= from && this.isOpen(step));
    this.go(found < 0 ? this.steps.length : found);
  }

  /** @param {Values} pair */
  revisit(pair) {
    this.visit({ at: keyOf(pair), returnTo: this.place.at });
  }

  contents() {
    const entry = ([title, steps]) => {
      const { answered, count } = this.tally(steps);
      // In Persian, a stroke between two figures is a decimal point.
      const share = document.dir === "rtl" ? say(gettext("%(answered)s of %(count)s answered"), { answered, count }) : `${answered}/${count}`;
      const words = [element("span", { dir: "auto" }, title), element("span", { className: "soft number" }, share)];
      return element("li", {}, button(words, () => this.go(this.steps.indexOf(steps[0]))));
    };
    return element("ul", { className: "parts stack tight" }, this.parts.map(entry));
  }

  showStart() {
    const { study, expert, round } = this.data;
    const { answered, count } = this.tally(this.steps);
    const about =
      round.number > 1
        ? gettext("This is a further round. Each question shows what the panel said, without names, beside your own answer. Where you skip one, your earlier answer stands.")
        : gettext("There are no right answers: say how the work really is. The study's team sees your answers; the other experts do not.");
    showScreen(
      [
        languageChoice(this.answers),
        paragraph(say(gettext("For %(name)s"), expert), "help"),
        heading(study),
        round.message && ownWords(round.message, "subject message"),
        paragraph(about),
        paragraph(gettext("Answers are saved as you go. You can stop, and carry on from the same link on any device."), "help"),
        this.contents(),
        footer(answered === count ? gettext("Go to the end") : answered ? gettext("Carry on") : gettext("Start")),
      ],
      () => this.nextUnanswered(0),
    );
  }

  showEnd() {
    const tally = this.tally(this.steps);
    const error = element("p", { className: "error", role: "alert" });
    const finish = async () => {
      const { ok, status } = (await this.answers.send()) ? await request("finish/", { round: this.data.round.id }) : { ok: false, status: 0 };
      if (ok) {
        this.data.new_questions = [];
        this.visit({ at: "thanks" });
      } else if (status === 401 || status === 409) this.answers.report(status === 401 ? "inactive" : "closed", 0);
      else error.textContent = gettext("There is no connection. Your answers are kept on this device: press Finish again once you are online.");
    };
    showScreen(
      [
        heading(gettext("That was the last question")),
        paragraph(say(gettext("You answered %(answered)s of %(count)s. It is fine to leave some out."), tally)),
        this.contents(),
        error,
        footer(gettext("Finish"), () => this.go(this.steps.length - 1)),
      ],
      finish,
    );
  }

  showThanks() {
    /** @param {any[]} ids */
    const questionOf = ([one, other]) => (typeof other === "string" ? { task: one, condition: other } : { first: one, second: other });
    const keys = new Set(this.data.new_questions.map(questionOf).map(keyOf));
    const added = this.steps.filter((step) => keys.has(step.key) && this.isOpen(step));
    const look = button(gettext("Look at my answers"), () => this.go(-1));
    const count = added.length;
    if (!count) {
      const text = gettext("Your answers have reached the study's team, and you can close this page. You may change them until the round closes.");
      return showScreen([heading(gettext("Thank you")), paragraph(text), look]);
    }
    const text = ngettext("One question has been added since you finished.", "%(count)s questions have been added since you finished.", count);
    return showScreen(
      [heading(gettext("There is more to answer")), paragraph(`${say(text, { count })} ${gettext("Your earlier answers are safe.")}`), look, footer(gettext("Answer the new questions"))],
      () => this.go(this.steps.indexOf(added[0])),
    );
  }
}
