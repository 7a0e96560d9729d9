from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from apps.archives.limits import MEGABYTE, limits
from apps.common.text import printable
from apps.reviews.frozen import RecordedResult
from apps.reviews.status import state_of
from apps.reviews.verification import Verification, Verified, scratch_database
from hra_core import __version__
from hra_core.errors import InputError


class Command(BaseCommand):
    help = "Work out an archive's revisions again, and say whether their results still match."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument(
            "--stored-runs",
            action="store_true",
            help="take the results of background runs as stored, instead of running them again",
        )

    def handle(self, file: Path, stored_runs: bool, **options: Any) -> None:
        try:
            with file.open("rb") as opened:
                content = opened.read(limits().file_megabytes * MEGABYTE + 1)
        except OSError as error:
            raise InputError.at(str(file), f"Cannot be read: {error.strerror}.") from None
        outcomes = []
        with scratch_database():
            verification = Verification(content, rerun=not stored_runs)
            self._say(f"“{verification.study}” imports whole into HRA Workbench {__version__}.")
            for verified in verification:
                self._report(verified)
                outcomes.append(verified.matches)
        if not all(outcomes):
            raise CommandError(
                f"Revisions that differ: {outcomes.count(False)} of {len(outcomes)}."
            )
        self._say("Every revision matches." if outcomes else "It has no revision to verify.")

    def _say(self, line: str, indent: str = "") -> None:
        self.stdout.write(indent + printable(line))  # An archive's text must not steer a terminal.

    def _report(self, verified: Verified) -> None:
        revision = verified.revision
        self._say(
            f"{revision} ({state_of(revision).label.lower()}, version {revision.software_version}) "
            f"{'matches' if verified.matches else 'DIFFERS'}. Results compared: "
            f"{verified.compared}. Runs repeated: {verified.rerun}."
        )
        self._say(f"Digest {revision.digest}", "  ")
        for fault in verified.faults:
            self._say(fault, "  ")
        for pair in verified.differing:
            self._say(f"{pair.label}: was {_figure(pair.old)}, is now {_figure(pair.new)}", "  ")


def _figure(result: RecordedResult | None) -> str:
    return "not known" if result is None or result.number is None else f"{result.number:.7g}"
