"""Threads of comments, and the parts of the report that they can be about."""

from collections import defaultdict
from dataclasses import dataclass
from functools import partial

from apps.archives.tables import input_tables
from apps.projects.cache import Memory
from apps.projects.models import Study
from apps.reports.builder import build_report
from apps.reports.contents import Preset
from apps.reviews import frozen
from apps.reviews.models import Comment, Revision


@dataclass(frozen=True)
class Thread:
    first: Comment
    replies: list[Comment]

    @property
    def comments(self) -> list[Comment]:
        return [self.first, *self.replies]


def threads_of(study: Study, **about: str) -> list[Thread]:
    by_parent: dict[int | None, list[Comment]] = defaultdict(list)
    for comment in Comment.objects.filter(study=study, **about).select_related("revision"):
        by_parent[comment.parent_id].append(comment)
    return [Thread(first, by_parent[first.pk]) for first in by_parent[None]]


def part_title(study: Study, revision: Revision | None, key: str) -> str | None:
    """In a revision's report, or else in any that the working copy gives."""

    def titles(preset: str) -> dict[str, str]:
        report = frozen.report_of(revision) if revision else build_report(study, preset)
        return {part.key: part.title for part in report.parts()} if report else {}

    memory, tables = Memory(study.pk), [table.name for table in input_tables()]
    for preset in (Preset.FULL,) if revision else (Preset.FULL, Preset.APPENDIX):
        name = ("report parts", revision.digest if revision else preset)
        if key in (found := memory.recall(name, tables, partial(titles, preset))):
            return found[key]
    return None
