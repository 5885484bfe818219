"""All that a release has offered is still offered. Add lines to released/, and never remove one."""

from functools import partial
from pathlib import Path

import pytest

import tempomatch as tm
from tempomatch.web.app import create_app
from tempomatch_core.options.connection import ConnectionOptions
from tempomatch_core.options.serve import ServeOptions
from tests.interface import probes

UNKNOWN = "Unknown option"


def released(name):
    return (Path(__file__).with_name("released") / f"{name}.txt").read_text().splitlines()


def gone(name, offered):
    return sorted(set(released(name)) - set(offered))


def keywords(name):
    return {caller: words for caller, *words in map(str.split, released(name))}


def assert_takes(call, names):
    assert UNKNOWN in probes.complaint(call, [*names, "no_such_option"])
    assert UNKNOWN not in probes.complaint(call, names)


def test_no_python_name_has_gone():
    assert gone("python", probes.python_names()) == []


def test_no_command_or_flag_has_gone():
    assert gone("flags", probes.flags()) == []


def test_no_route_or_field_has_gone():
    assert gone("routes", probes.routes(create_app(ServeOptions(), ConnectionOptions()))) == []


def test_no_procedure_or_column_has_gone_or_changed_its_type(driver):
    assert gone("procedures", probes.procedures(driver)) == []


@pytest.mark.parametrize(
    ("caller", "names"), keywords("keywords").items(), ids=keywords("keywords")
)
def test_no_python_keyword_has_gone(caller, names, db):
    name, _, kind = caller.partition(":")
    owner, _, name = name.rpartition(".")
    leading = [f"{owner}.{name}".strip("."), "(argument "]
    needed = [
        line
        for line in released("python")
        if line.startswith("".join(leading)) and "optional" not in line
    ]
    arguments = [kind or "missing.csv"] * (len(needed) - bool(owner))
    assert_takes(partial(getattr(db if owner else tm, name), *arguments), names)


@pytest.mark.parametrize(("procedure", "keys"), keywords("keys").items(), ids=keywords("keys"))
def test_no_configuration_key_has_gone(procedure, keys, empty_database):
    def call(**given):
        empty_database.execute_query(f"CALL tempomatch.{procedure}($given)", given=given)

    assert_takes(call, keys)
