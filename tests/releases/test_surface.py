"""A program written against a release finds all that it used. Additions are welcome."""

import json
import re
from hashlib import sha256

import pytest
from django.urls import is_valid_path

from tests.releases import surface
from tests.releases.kept import RELEASES, read
from tests.releases.schemas import Comparison
from tests.releases.signatures import command_breaks, name_breaks
from tests.servers import ROOT

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def assert_none(breaks):
    breaks = list(breaks)
    assert not breaks, "\n".join(breaks)


def leave_out_later_methods(then, now):
    """One route answers for every method, and a program gets only the results that it asks for."""
    answer = now["paths"]["/api/v1/calculate/{method}/"]["post"]["responses"]["200"]["content"]
    schema = answer["application/json"]["schema"]
    while "$ref" in schema:
        schema = now["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    [results] = (schema[key] for key in ("oneOf", "anyOf") if key in schema)
    known = then["components"]["schemas"]
    results[:] = [each for each in results if each["$ref"].rpartition("/")[2] in known]
    assert len(results) > 5


def test_the_api_takes_and_gives_what_it_did(release, client, db):
    now = json.loads(client.get("/api/v1/schema/?format=json").content)
    then = read(release, "schema")
    leave_out_later_methods(then, now)
    assert_none(Comparison(then, now).of_the_api())


def test_every_address_still_leads_somewhere(release):
    addresses = ["/" + re.sub(r"<[^>]+>", "1", each) for each in read(release, "surface")["routes"]]
    assert_none(address for address in addresses if not is_valid_path(address))


def test_every_command_takes_the_arguments_that_it_did(release):
    now = surface.commands()
    assert_none(
        f"{command}: {each}"
        for command, then in read(release, "surface")["commands"].items()
        for each in (command_breaks(then, now[command]) if command in now else ["it is gone"])
    )


def test_every_stable_name_is_used_as_it_was(release):
    assert_none(
        f"{name}: {each}"
        for name, then in read(release, "surface")["names"].items()
        for each in name_breaks(then, json.loads(json.dumps(surface.described(name))))
    )


def test_the_programs_in_its_manual_print_what_they_did(release, tmp_path, monkeypatch, capsys):
    examples = read(release, "surface")["examples"]
    for name, text in examples["files"].items():
        (tmp_path / name).write_text(text, "utf-8")
    monkeypatch.chdir(tmp_path)
    exec(examples["program"], {})
    assert capsys.readouterr().out == examples["output"]


def test_its_migrations_are_unchanged(release):
    """A database that has had one never runs it again, so a change would reach only new ones."""
    assert_none(
        f"{name} is not as it was released"
        for name, digest in read(release, "migrations").items()
        if not (ROOT / name).is_file() or sha256((ROOT / name).read_bytes()).hexdigest() != digest
    )
