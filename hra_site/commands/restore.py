"""Fill a new data folder or database from a backup, which may be of either kind of database."""

import argparse

from hra_site.django_setup import using_the_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="from hra backup, or - for standard input")
    parser.add_argument("--key", metavar="FILE", help="the secret key of an encrypted backup")


def run(arguments: argparse.Namespace) -> None:
    with using_the_database():
        from hra_site.backups.restore import restore_backup

        held, made_at = restore_backup(arguments.file, arguments.key)
        print(f"Restored {held}, as of {made_at}.")
