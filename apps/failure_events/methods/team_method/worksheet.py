from typing import Any

from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy

from apps.common import cells
from apps.failure_events.methods.team_method.questions import QUESTIONS, of_worksheet
from apps.failure_events.sheets import Method, Offer, Reader, Sheet
from apps.handbooks.findings import with_later_versions
from apps.handbooks.models import StudyMethod, TeamMethod
from apps.projects.models import Study
from hra_core import team_method
from hra_core.reports.model import Block
from hra_core.team_method.definition import Tree
from hra_core.team_method.questions import questions_of, walk
from hra_core.uncertainty import HepResult


def _way(sheet: Sheet, tree: Tree) -> list[str]:
    """The questions that the answers so far lead through."""
    keys = map(tree.key, range(len(tree.questions)))
    return [tree.key(at) for at in walk(tree, {key: sheet.value(key) for key in keys}).asked]


def calculate(reader: Reader) -> HepResult:
    sheet, held = reader.sheet, reader.sheet.quantification.study_method
    if held is None:
        raise sheet.incomplete(gettext("The team's method that this worksheet uses"))
    on_the_way = {key for tree in held.tables.trees for key in _way(sheet, tree)}
    answers: dict[str, str | float] = {}
    for key, asked in questions_of(held.tables).items():
        if asked.part == "condition" and sheet.is_used(key):
            answers[key] = reader.need_number(key)
        elif asked.part in ("nominal", "factor", "recovery") or key in on_the_way:
            answers[key] = reader.need(key)
    overrides = {key: own for key in answers if (own := reader.own(key))}
    given = {"definition": held.definition, "answers": answers, "overrides": overrides}
    given["error_factor"] = reader.optional_number("error_factor")
    reader.done()
    reader.inputs = given
    found: HepResult = team_method.DESCRIPTION.calculate(given | {"definition": held.tables})
    return found


def page(sheet: Sheet, tab: str, result: HepResult | None) -> dict[str, Any]:
    if (held := sheet.quantification.study_method) is None:
        return {
            "held": [
                ("", ""),
                *((x.pk, str(x)) for x in StudyMethod.objects.filter(study=sheet.study)),
            ]
        }
    asked = questions_of(held.tables).values()
    conditions = [each.key for each in asked if each.part == "condition"]
    return {
        "row": held,
        "later": dict(with_later_versions(sheet.study))[held],
        "choices": [each.key for each in asked if each.part in ("nominal", "factor")],
        "used": [key for key in conditions if sheet.is_used(key)],
        "unused": [key for key in conditions if not sheet.is_used(key)],
        "trees": [
            (tree.name, [x.key for x in asked if x.tree == tree.name], _way(sheet, tree))
            for tree in held.tables.trees
        ],
    }


def report(sheet: Sheet, result: HepResult | None) -> list[Block]:
    if (held := sheet.quantification.study_method) is None:
        return []
    words = {"name": held, "number": held.edition, "source": held.tables.source}
    return [
        cells.aside(
            gettext(
                "This is version %(number)d of %(name)s, as the team entered it from %(source)s."
            )
            % words
        )
    ]


def offers(study: Study) -> list[Offer]:
    """A study that has a version of a method goes on with that one."""
    held = {row.origin: row for row in StudyMethod.objects.filter(study=study)}
    usual, start = (
        reverse(f"api:{name}", args=[study.pk])
        for name in ("quantifications-list", "study-methods-start")
    )
    published = TeamMethod.objects.filter(team=study.team_id or 0, edition__gt=0)
    summary, key = gettext("The team's own, from %s."), team_method.DESCRIPTION.key
    return [
        *(
            Offer(
                str(row),
                summary % row.definition["source"],
                usual,
                {"method": key, "study_method": row.pk},
            )
            for row in held.values()
        ),
        *(
            Offer(
                row.published["name"],
                summary % row.published["source"],
                start,
                {"team_method": row.pk},
            )
            for row in published.exclude(origin__in=held)
            if row.published
        ),
    ]


METHOD = Method(
    team_method.DESCRIPTION,
    gettext_lazy("A method that the team entered from its own handbook."),
    QUESTIONS,
    calculate,
    page,
    links={"study_method": gettext_lazy("This changes the worksheet's method.")},
    report=report,
    more_questions=of_worksheet,
    offers=offers,
)
