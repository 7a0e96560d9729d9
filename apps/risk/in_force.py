"""The headline results, which a write may move."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.projects.effects import SUPPLIERS, Figure, Rank
from apps.projects.models import Study
from apps.risk.headlines import reported_subjects
from apps.risk.outcomes import outcomes
from apps.risk.subjects import Subjects


def headline_figures(study: Study) -> Iterator[Figure]:
    for found in outcomes(reported_subjects(Subjects(study))):
        if not found.lacks:
            name = f"{found.subject.title}: {found.subject.measure.lower()}"
            text = found.figure or _("Needs a run")
            yield Figure(("tree", found.subject.key), name, text, Rank.HEADLINE)


SUPPLIERS.append(headline_figures)
