"""The summary's opening: the result, against what target, what drives it, and what to do."""

from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.assessments import explanations
from apps.assessments.summary import summary
from apps.common import cells
from apps.common.templatetags.components import percent, probability
from apps.failure_events.models import FailureEvent
from apps.projects.edits import shortened
from apps.reports.draft import Draft
from apps.risk import questions
from apps.risk.headlines import Headline
from apps.risk.subjects import Subject
from apps.risk.templatetags.risk import how_often
from apps.risk.views.results import EventLabels
from hra_core.numbers import format_number, format_odds
from hra_core.risk.results import Importance

_LONGEST_QUOTE, _MOST_NAMED = 160, 2


def in_plain_words(draft: Draft) -> str:
    if draft.headlines:
        first = draft.headlines[0]
        sentences = [*_result(first), _target(first), *_drivers(draft, first.subject)]
    else:
        sentences = [*_of_the_job(draft), *_of_the_events(draft)]
        sentences[1:1] = [_("No target has been set.")] * bool(sentences)
    sentences += _of_the_analysis(draft)
    return " ".join(filter(None, [*sentences, _what_to_do(draft) if sentences else ""]))


def _quoted(text: object) -> str:
    return f"“{shortened(' '.join(str(text).split()).rstrip('.'), _LONGEST_QUOTE)}”"


def _chance(value: float) -> str:
    odds = format_odds(value)
    return f"{probability(value)} ({_('about %s') % odds if odds[:1].isdigit() else odds})"


def _result(headline: Headline) -> list[str]:
    found, subject = headline.outcome, headline.subject
    name = _quoted(subject.title)
    if found.value is None:
        why = _("it is unfinished") if found.lacks else _("it needs a run")
        return [_("%(name)s has no result yet, since %(why)s.") % {"name": name, "why": why}]
    text, value = _("The probability of %(name)s is %(value)s."), _chance(found.value)
    if subject.frequencies:
        text, value = (
            _("The frequency of %(name)s is %(value)s."),
            _("%s a year") % probability(found.value),
        )
        value += f" ({_('about %s') % how_often(found.value)})" * (found.value >= 1e-12)
    elif subject.kind == "task":
        text = _("The probability that at least one step of %(name)s fails is %(value)s.")
    elif subject.kind in ("sequence", "end"):
        text = _(
            "Once its initiating event has happened, the probability of %(name)s is %(value)s."
        )
    return [
        text % {"name": name, "value": value if found.exact else _("at most %s") % value},
        _("This is provisional, until its levels of dependence are confirmed.") * found.provisional,
        _("The warnings below qualify it.") * bool(found.warnings),
    ]


def _target(headline: Headline) -> str:
    target, found = headline.target, headline.outcome
    if target is None or found.value is None:
        return _("No target has been set.") * (found.value is not None)
    words = {"target": probability(target)}
    if headline.verdict == "met":
        return _("That meets the target of %(target)s.") % words
    if headline.verdict == "undecided":
        return (
            _("Its bounds are too wide to tell whether it meets the target of %(target)s.") % words
        )
    if not found.exact or found.value < 1.1 * target:
        return _("That misses the target of %(target)s.") % words
    words["times"] = format_number(found.value / target, 2)
    return _("That misses the target of %(target)s: it is %(times)s times as much.") % words


def _drivers(draft: Draft, subject: Subject) -> list[str]:
    if subject.scope is None:
        return _likeliest_step(draft) if subject.kind == "task" else []
    found = questions.importance(subject).result
    events = [x for x in (found["events"] if found else ()) if (x["fussell_vesely"] or 0) > 0]
    if not events:
        return []
    labels, most = EventLabels(subject), events[0]["fussell_vesely"] or 0
    leading = [each for each in events if (each["fussell_vesely"] or 0) > 0.99 * most]

    def named(each: Importance) -> str:
        label = labels.of(each["event"])
        return f"{_quoted(label.label)} ({label.name})" if label.label else label.name

    names = [*map(named, leading[:_MOST_NAMED])]
    names += [_("%d more") % (len(leading) - _MOST_NAMED)] * (len(leading) > _MOST_NAMED)
    text = ngettext(
        "It is driven most by %(names)s: without that, %(share)s of it would go.",
        "It is driven most by %(names)s: without any one of them, about %(share)s of it would go.",
        len(leading),
    )
    said = [text % {"names": get_text_list(names, _("and")), "share": percent(most)}]
    human = next((each for each in events if labels.of(each["event"]).human), None)
    if human and human not in leading[:_MOST_NAMED]:
        text = _("The human failure that matters most is %(name)s, at %(share)s.")
        said.append(text % {"name": named(human), "share": percent(human["fussell_vesely"] or 0)})
    return said


def _of_the_job(draft: Draft) -> list[str]:
    goal = draft.analysis.goal
    if not draft.has_tasks:
        return []
    if goal.result.assessed:
        value = cells.task_probability(goal.result)
        figure = _chance(goal.result.low) if value.upper is None else value.text.lstrip("≥ ")
        text = _("The probability that at least one step of the job fails is %s.")
        return [
            text % (_("at least %s") % figure if value.bound else figure),
            *_likeliest_step(draft),
        ]
    if (task := summary(goal)["screened"]) and task.basic:
        text = _(
            "The highest screening probability of a task is %(value)s, for %(number)s %(name)s."
        )
        words = {"number": task.node.number, "name": _quoted(task.node.name)}
        return [text % (words | {"value": _chance(task.basic.screening_probability)})]
    if not (goal.basic and (basic := goal.result.situation.basic)):
        return []
    text = _(
        "The conditions put the job in CREAM's %(mode)s control mode, for which the "
        "screening probability of failure is %(value)s."
    )
    mode = _(basic.control_mode.label).lower()
    return [text % {"mode": mode, "value": _chance(goal.basic.screening_probability)}]


def _likeliest_step(draft: Draft) -> list[str]:
    goal = draft.analysis.goal
    if not (step := goal.largest):
        return []
    worst = [_quoted(_(x.rating.condition.label)) for x in explanations.drivers(step)[:2]]
    named = _("Of the steps with a probability, %(number)s %(name)s is the likeliest to fail.")
    if summary(goal)["ties"]:
        named = _(
            "Of the steps with a probability, none is likelier to fail than %(number)s %(name)s."
        )
    named %= {"number": step.node.number, "name": _quoted(step.node.name)}
    causes = ngettext(
        "The condition that raises it most is %s.",
        "The conditions that raise it most are %s.",
        len(worst),
    ) % get_text_list(worst, _("and"))
    return [named * bool(step.node.parent), causes * bool(worst)]


def _of_the_events(draft: Draft) -> list[str]:
    means: dict[FailureEvent, float] = {
        event: found.uncertainty.mean
        for event in draft.events.all
        if (found := draft.events.adopted(event)) and found.uncertainty
    }
    if not means:
        return []
    event = max(means, key=means.__getitem__)
    name = f"{_quoted(event.description)} ({event})" if event.description else str(event)
    text = ngettext(
        "The probability of the failure event %(name)s is %(value)s.",
        "The likeliest of the failure events that have a probability is %(name)s, at %(value)s.",
        len(means),
    )
    return [text % {"name": name, "value": _chance(means[event])}]


def _of_the_analysis(draft: Draft) -> list[str]:
    said = []
    if draft.worksheet and (errors := draft.worksheet.errors):
        high = sum(row.severity == "high" for _node, row in errors)
        text = ngettext(
            "The error analysis found %(all)d credible error, with %(high)d of high severity.",
            "The error analysis found %(all)d credible errors, with %(high)d of high severity.",
            len(errors),
        )
        said.append(text % {"all": len(errors), "high": high})
    if causes := [link for tree in draft.incidents for link in tree.final]:
        text = ngettext(
            "The incident was traced to %(count)d cause: %(first)s.",
            "What happened was traced to %(count)d causes, among them %(first)s.",
            len(causes),
        )
        said.append(text % {"count": len(causes), "first": _quoted(causes[0].name)})
    return said


def _what_to_do(draft: Draft) -> str:
    if best := next(iter(draft.ranking.recommended), None):
        text = _("The single change that would do most is this: %(change)s (%(effect)s).")
        return text % {"change": best.title, "effect": best.effect}
    if not (waiting := [row for row in draft.actions.rows if row.is_open]):
        return ""
    first = min(waiting, key=lambda row: (row.priority != "high", row.number))
    text = ngettext(
        "%(count)d action is open: %(first)s.",
        "%(count)d actions are open, among them %(first)s.",
        len(waiting),
    )
    return text % {"count": len(waiting), "first": _quoted(first.text)}
