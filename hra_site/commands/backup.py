"""Write every account and study to one file. The server may go on running."""

import argparse
import sys

from hra_site.django_setup import using_the_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a new file, or - for standard output")


def run(arguments: argparse.Namespace) -> None:
    with using_the_database():
        from hra_site.backups.backup import make_backup

        print(f"Backed up {make_backup(arguments.file)}.", file=sys.stderr)
