"""Run any Django command, such as add_user."""

import argparse

from hra_site.django_setup import using_the_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", metavar="...", nargs=argparse.REMAINDER, help="try: help")


def run(arguments: argparse.Namespace) -> None:
    from django.core.management import execute_from_command_line

    with using_the_database():
        execute_from_command_line(["hra manage", *arguments.words])
