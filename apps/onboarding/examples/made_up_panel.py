"""A made-up panel on the grinding job. No real person gave these answers."""

from apps.comparisons.judgments import add_comparison
from apps.experts.languages import ENGLISH
from apps.experts.models import Expert, Finish, Round, current_round
from apps.onboarding.examples.builder import Example, add_answers, add_matrix, add_tasks
from apps.onboarding.examples.workshop import GRINDING_TASKS
from apps.projects.edits import Edit
from apps.questionnaires.content import questionnaire
from apps.questionnaires.models import Wording
from apps.questionnaires.seen_wordings import keep_wording
from apps.questionnaires.wordings import STANDARD

_EXPERTS = [
    ("Supervisor", "Runs the workshop", 18, 2),
    ("Senior operator", "Grinds daily", 12, 2),
    ("Junior operator", "Grinds daily", 2, 1),
    ("Safety officer", "Audits the workshop", 7, 1),
    ("Maintenance fitter", "Services the grinders", 9, 1),
]

_ROUNDS = [
    {
        "0": "222221122 322322132 323322132 322322133 22232?122",
        "4": "222121122 322322132 324332132 323322132 223221122",
        "5": "222221112 332222122 333233232 332322132 232?22122",
    },
    {
        "0": "3..2.2.2. ...3...3. ......... ........2 3......3.",
        "4": "...2.2... ......... ..3.2.... ......... ...3.2.3.",
    },
]
_COMMENTS = {
    (1, "4", "Junior operator", "interface"): "The speed rating has worn off half of the wheels.",
    (1, "4", "Supervisor", "procedures"): "There is a chart of wheels on the store's door.",
    (2, "4", "Supervisor", "procedures"): "The chart is older than I thought.",
    (1, "5", "Senior operator", "working_conditions"): "Dust and noise, with three of us grinding.",
}

_MEASURES = [
    "Refresher training",
    "A step-by-step instruction",
    "Clearer wheel labels",
    "Closer supervision",
]
_MATRICES = [
    "2 3 1\n2 1/2\n1/3",
    "3 2 7\n1 3\n5",
    "1 1/2 5\n1/3 3\n7",
    "2 5 3\n3 2\n1/2",
    "3 - -\n1/3 -\n5",
]


def _fill(edit: Edit) -> None:
    study, tasks = edit.study, add_tasks(edit, GRINDING_TASKS)
    for number in _ROUNDS[0]:
        edit.update(tasks[number], asked=True)
    experts = [
        Expert(study=study, name=name, role=role, years=years, weight=weight)
        for name, role, years, weight in _EXPERTS
    ]
    edit.create_many(experts)
    first = edit.update(current_round(study), closed=True)
    second = edit.create(Round(study=study, number=2))
    for asked_in, table in zip((first, second), _ROUNDS, strict=True):
        add_answers(edit, asked_in, experts, tasks, table, _COMMENTS)
    done = [(first, expert) for expert in experts] + [(second, experts[0]), (second, experts[4])]
    edit.create_many(
        [Finish(study=study, round=asked_in, expert=expert) for asked_in, expert in done]
    )
    comparison = add_comparison(
        edit,
        _MEASURES,
        name="Safety measures",
        question="Which would prevent more grinding accidents?",
        asked=True,
    )
    for expert, matrix in zip(experts, _MATRICES, strict=True):
        add_matrix(edit, comparison, matrix, expert=expert, round=first)
    _reword(edit, experts[0], second)


def _reword(edit: Edit, expert: Expert, asked_in: Round) -> None:
    part, text = (
        "interface.question",
        "How well do the grinders, guards and labels support this work?",
    )
    edit.create(
        Wording(study=edit.study, language=ENGLISH, part=part, text=text, original=STANDARD[part])
    )
    keep_wording(edit, expert, asked_in, questionnaire(expert, asked_in, ENGLISH)["wording"])


GRINDING_PANEL = Example(
    "Grinding, rated by a made-up panel",
    "Five made-up experts, two Delphi rounds, and fuzzy AHP.",
    "The experts, their answers and their comments are made up, to show how a panel works. "
    "No figure here describes a real workshop.\n\n"
    "The tasks and failure types are those of the grinding study by Z. A. Maulida, I. Santiasih "
    "and L. Handoko. Round 2 is open: make a link on the Panel page to answer as an expert.",
    _fill,
)
