"""From an archive, which nobody vouches for, to a new study: whole, or not at all."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.archives import history, rules, runs
from apps.archives.container import predates_dependence, unpack
from apps.archives.contents import Contents
from apps.archives.signals import study_imported
from apps.archives.storage import store
from apps.archives.tables import tables
from apps.common.progress import reached
from apps.projects.archive.rules import refuse_any
from apps.projects.models import Study, StudyPart
from apps.risk.models import DependenceNotice
from hra_core.errors import Problem


def import_study(content: bytes, owner: User, request_key: str = "") -> Study:
    document = unpack(content)
    reached(0.1)
    contents = Contents(document)
    rules.check_rules(contents)
    for kind in (runs, history):
        refuse_any(kind.problems(contents))
    refuse_any(runs.broken_seals(document))
    summary = _("Imported from an archive made on %(day)s with version %(version)s") % {
        "day": document.exported_at[:10],
        "version": document.software_version,
    }
    needs_notice = predates_dependence(content)

    def finish(study: Study) -> None:
        refuse_any(_broken_rules(study, contents))
        if needs_notice:
            DependenceNotice.objects.create(study=study)
        study_imported.send(Study, study=study)

    return store(contents, owner, summary, request_key, finish)


def _broken_rules(study: Study, contents: Contents) -> Iterator[Problem]:
    for table in tables().values():
        ids = [row.pk for row in contents.of(table.model).values()]
        if ids and issubclass(table.model, StudyPart):
            rule = table.model.broken_rule(study, ids)
            yield from [Problem(table.name, rule[0].upper() + rule[1:])] if rule else ()
