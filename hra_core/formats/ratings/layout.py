"""Experts' ratings: a row for each expert and task, or for each single answer."""

import re
from collections.abc import Collection, Sequence

from hra_core.cream.conditions import CONDITIONS
from hra_core.formats.ratings.rows import RatingRows, Ratings
from hra_core.formats.ratings.survey_headings import task_and_condition
from hra_core.formats.sheets.cells import Row
from hra_core.formats.tables.cream_wording import condition_mentioned, condition_named, holds_levels
from hra_core.formats.tables.layout import LIKELY, SURE, Layout, Match
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import (
    is_summary,
    key,
    wordings,
)
from hra_core.translatable import gettext_noop as _

_AN_EXPERT = re.compile(r"(?:expert|assessor|rater|judge|respondent|e)(?: |\d)")
_A_NAME = re.compile(
    r"(?:q?\d+ )?(?:(?:what is )?your |full )?(?:name|respondent|participant|expert id)(?: name)?"
)
_COMMENTING = re.compile(r"\b(?:comments?|reasons?|remarks?|notes?|why|justification|explain)\b")
_ABOUT_OTHER_THINGS = re.compile(r"\b(?:your|years|name|weight|confidence|importance|time spent)\b")
_OUT_OF = re.compile(r"^(?:scale|out of|max|maximum|max score|maximum score|reversed)$")
_PEOPLE = re.compile(
    r"\b(?:who|person|operator|worker|member|source|initials|author|analyst|interviewee|id|user"
    r"|nama|nom|nombre|نام|(?:rated|given|filled in|completed) by)\b"
)


class RatingLayout(Layout[Ratings]):
    roles = {
        "expert": _("Expert"),
        "step": _("Step number"),
        "task": _("Task"),
        **{name: condition.label for name, condition in CONDITIONS.items()},
        "condition": _("Condition (one to a row)"),
        "rating": _("Its level or score"),
        "comment": _("Its comment"),
        "expert_answers": _("Answers of the expert in the heading"),
        "task_answers": _("Answers on the task and condition in the heading"),
        "round": _("Round"),
        "role": _("Expert's role"),
        "years": _("Years of experience"),
        "weight": _("Expert's weight"),
        "left_out_because": _("Left out because"),
        "given_as": _("Given as"),
        "improved": _("Count of improved conditions"),
        "reduced": _("Count of reduced conditions"),
        "reason_for_counts": _("Reason for the counts"),
        **{f"{name}_comment": f"Comment on {c.label.lower()}" for name, c in CONDITIONS.items()},
    }
    repeatable = ("expert_answers", "task_answers")
    headings = wordings(
        {
            "expert": "expert,experts,expert name,name of expert,assessor,rater,judge,panellist,"
            "panelist,sme,evaluator,experte,experto,pakar,کارشناس,خبره",
            "step": "step,step no,step number,task no,task number,task id,step id",
            "task": "task,task name,task description,subtask,sub task,aufgabe,tâche,tarea,وظیفه",
            "condition": "condition,cpc,cpc name,common performance condition,factor",
            "rating": "level,rating,score,cpc level,answer",
            "comment": "comment,comments,reason,remark,remarks",
            "round": "round,delphi round",
            "role": "role,job title,position,your role",
            "years": "years,years of experience,experience years",
            "weight": "weight,expert weight",
            "left_out_because": "left out because",
            "given_as": "given as",
            "improved": "count of improved",
            "reduced": "count of reduced",
            "reason_for_counts": "reason for the counts",
        }
    )
    vague_headings = wordings(
        {
            "expert": "respondent id,response id,responseid,participant id,email,email address,"
            "e-mail,e-mail address,username",
            "task": "scenario,description,job,activity,operation",
            "condition": "question",
            "rating": "value,response",
        }
    )
    lacking = (
        "A column is needed for each condition that is rated, such as “Organisation”, or the two "
        "columns “Condition” and “Level”. Head them so, or say which they are."
    )

    def match(self, heading: str) -> Match | None:
        words = key(heading)
        if found := condition_named(heading):
            is_comment = _COMMENTING.search(words)
            return Match(f"{found}_comment" if is_comment else found, SURE)
        if known := super().match(heading):
            return known
        if found := condition_mentioned(heading):
            if _COMMENTING.search(words):
                return Match(f"{found}_comment", LIKELY)
            asks_for_rating = re.search(r"\b(?:rate|how|adequa)", words)
            is_other = _ABOUT_OTHER_THINGS.search(words) and not asks_for_rating
            return None if is_other else Match(found, LIKELY)
        if _A_NAME.fullmatch(words):
            return Match("expert", LIKELY)
        return (
            Match("task", LIKELY) if re.search(r"\b(?:which|what) (?:task|step)\b", words) else None
        )

    def suffices(self, roles: Collection[str]) -> bool:
        return _rates(roles) or {"condition", "expert_answers"} <= set(roles)

    def score(self, headings: Sequence[str], beneath: Sequence[Row]) -> int:
        matches = self.matches(headings)
        found, roles = set(matches.values()), {match.role for match in matches.values()}
        first = [row.at(at) for row in beneath[:1] for at in matches]
        if _rates(roles) and (len(roles) > 1 or holds_levels(first)):
            return sum(match.strength for match in found)
        columns = [at for at, match in matches.items() if match.role == "condition"]
        return int(any(condition_named(row.at(at)) for row in beneath[:1] for at in columns))

    def recognise(self, table: Table) -> dict[int, str]:
        roles = super().recognise(table)
        if "condition" in roles.values() and "rating" in roles.values():
            return roles
        if "condition" in roles.values() and not any(role in CONDITIONS for role in roles.values()):
            # Conditions down the side, and experts along the top.
            return roles | {
                at: "expert_answers"
                for at, heading in enumerate(table.headings)
                if "expert" not in roles.values()
                and at not in roles
                and heading
                and not is_summary(heading)
                and (holds_levels(table.specimen(at)) or _AN_EXPERT.match(key(heading)))
            }
        roles = {at: r for at, r in roles.items() if r not in ("condition", "rating", "comment")}
        return roles | dict.fromkeys(self._by_task(table, roles), "task_answers")

    def _by_task(self, table: Table, roles: dict[int, str]) -> list[int]:
        """The columns of a survey that asks for the same conditions of several tasks."""
        found = self.matches(table.headings)
        columns = [at for at in found if found[at].role in CONDITIONS]
        asked = [task_and_condition(table.heading(at)) for at in columns]
        if {"step", "task"} & set(roles.values()) or not all(asked):
            return []
        is_repeated = len({each[1] for each in asked if each}) < len(asked)
        return columns if is_repeated and len(set(asked)) == len(asked) else []

    def doubt(self, table: Table, column: int) -> str:
        heading, cells = key(table.heading(column)), table.specimen(column)
        if cells and _OUT_OF.search(heading):
            return "may give the scale of the scores"
        is_named = {"expert", "expert_answers", "given_as"} & set(table.roles.values())
        if not is_named and cells and _PEOPLE.search(heading):
            return "may say whose the ratings are"
        return super().doubt(table, column)

    def read(self, tables: Sequence[Table]) -> Ratings:
        return RatingRows(tables[0]).read()


def _rates(roles: Collection[str]) -> bool:
    is_wide = any(role in CONDITIONS or role == "task_answers" for role in roles)
    return is_wide or {"condition", "rating"} <= set(roles)
