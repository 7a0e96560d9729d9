"""Make a key for encrypted backups, as age-keygen does, and print its public half."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a new file, for the secret key")


def run(arguments: argparse.Namespace) -> None:
    from hra_site.backups.container import new_file
    from hra_site.backups.encryption import new_key

    content, public = new_key()
    with new_file(arguments.file) as file:
        file.write(content.encode())
    if arguments.file != "-":
        print(public)
