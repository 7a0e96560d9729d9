"""Threads of comments, and the parts of the report that they can be about."""

from collections import defaultdict
from dataclasses import dataclass

from apps.archives.tables import input_tables
from apps.projects.cache import Memory
from apps.projects.models import Study
from apps.reports.builder import build_report
from apps.reviews import frozen
from apps.reviews.models import Comment, Revision


@dataclass(frozen=True)
class Thread:
    first: Comment
    replies: list[Comment]

    @property
    def comments(self) -> list[Comment]:
        return [self.first, *self.replies]


def threads_of(study: Study) -> list[Thread]:
    by_parent: dict[int | None, list[Comment]] = defaultdict(list)
    for comment in Comment.objects.filter(study=study).select_related("revision"):
        by_parent[comment.parent_id].append(comment)
    return [Thread(first, by_parent[first.pk]) for first in by_parent[None]]


def part_titles(study: Study, revision: Revision | None) -> dict[str, str]:
    """By key, for a revision's report or else the working copy's."""

    def titles() -> dict[str, str]:
        report = frozen.report_of(revision) if revision else build_report(study)
        return {part.key: part.title for part in report.parts()} if report else {}

    name = ("report parts", revision and revision.digest)
    return Memory(study.pk).recall(name, [table.name for table in input_tables()], titles)
