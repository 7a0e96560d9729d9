"""Write every account and study to one file. The server may go on running."""

import argparse
import sys

from hra_site.django_setup import using_the_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a new file, or - for standard output")
    parser.add_argument(
        "--encrypt-to",
        metavar="KEY",
        action="append",
        default=[],
        help="an age public key; give several, and each one's secret key opens it",
    )


def run(arguments: argparse.Namespace) -> None:
    with using_the_database():
        from hra_site.backups.backup import make_backup

        held = make_backup(arguments.file, arguments.encrypt_to)
        print(f"Backed up {held}.", file=sys.stderr)
