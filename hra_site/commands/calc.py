"""Run one method: JSON in, JSON out."""

import argparse
import json

from hra_core.formats.json_text import LARGEST_JSON, read_json
from hra_core.registry import METHODS, calculate
from hra_site.input_files import contents


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("method", metavar="METHOD", choices=METHODS, help=", ".join(METHODS))
    parser.add_argument("file", metavar="FILE", help="a JSON file, or - for standard input")


def run(arguments: argparse.Namespace) -> None:
    [(name, content)] = contents([arguments.file], LARGEST_JSON + 1).items()
    data = read_json(content, name)
    print(json.dumps(calculate(arguments.method, data), indent=2, allow_nan=False))
