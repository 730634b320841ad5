"""A program that was written against a release must work with every later one."""

import json
import pickle
import re
from importlib import import_module

import pytest

import oefst
from oefst.compat.import_paths import MODULES
from tests.released import interface
from tests.support import DATA, PROJECT

RECORDS = sorted((DATA / "interface").glob("*.json"))


@pytest.fixture(params=RECORDS, ids=lambda path: path.stem)
def released(request):
    # A default is recorded as it prints, and so under its class's name of that time.
    return json.loads(request.param.read_text("utf-8").replace('"Habits(', '"SpellingProfile('))


def broken_calls(old, new):
    """The parameters that a call written for `old` could no longer pass, or would have to."""
    by_name = {own[0]: own for own in new}
    for place, (name, kind, *default) in enumerate(old):
        _, new_kind, *new_default = by_name.get(name, [name, None])
        has_moved = kind != "KEYWORD_ONLY" and new[place : place + 1] != [by_name.get(name)]
        if has_moved or new_kind not in (kind, "POSITIONAL_OR_KEYWORD"):
            yield name
        elif default and default != new_default:
            yield f"the default of {name}"
    known = {own[0] for own in old}
    for name, kind, *default in new:
        if name not in known and not default and not kind.startswith("VAR_"):
            yield f"the new {name}"


def losses(old, new):
    for part in ("attributes", "bases"):
        yield from set(old.get(part, ())) - set(new.get(part, ()))
    if "positions" in old and old["positions"] != new.get("positions"):
        yield "its length or order as a tuple"
    if old["returned"] and not new["returned"]:
        yield "it is no longer the class that is returned"
    yield from broken_calls(old.get("parameters", []), new.get("parameters", []))
    for name, own in old.get("methods", {}).items():
        yield from (f"{name}: {x}" for x in broken_calls(own, new["methods"].get(name, [])))


def test_every_name_keeps_its_path_arguments_and_attributes(released):
    today = interface.names(released["names"])
    lost = {path: list(losses(old, today[path])) for path, old in released["names"].items()}
    assert {path: own for path, own in lost.items() if own} == {}


def test_every_command_keeps_its_flags_and_choices(released):
    today = interface.command_line()
    for command, flags in released["commands"].items():
        for flag, old in flags.items():
            new = today[command][flag]
            assert set(old["choices"]) <= set(new["choices"]), (command, flag)
            assert old["choices"] or not new["choices"], (command, flag)
            assert old["values"] == new["values"], (command, flag)
            assert old["repeats"] <= new["repeats"], (command, flag)
        needed = {flag for flag, new in today[command].items() if new["required"]}
        assert needed <= {flag for flag, old in flags.items() if old["required"]}, command
    assert set(released["shell"]["commands"]) <= set(interface.shell_commands())


def test_every_route_keeps_its_parameters_and_fields(released):
    today = interface.routes()
    for route, names in released["routes"].items():
        assert set(names) <= set(today[route]), route


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        (lambda word, limit=1, *, strict=False, more=0: None, []),
        (lambda word, limit=1, strict=False: None, []),
        (lambda word, limit=1: None, ["strict"]),
        (lambda word, *, limit=1, strict=False: None, ["limit"]),
        (lambda word, more=0, limit=1, *, strict=False: None, ["limit"]),
        (lambda word, limit=2, *, strict=False: None, ["the default of limit"]),
        (lambda text, limit=1, *, strict=False: None, ["word", "the new text"]),
    ],
)
def test_the_guard_sees_what_breaks_a_call(new, broken):
    old = interface.parameters(lambda word, limit=1, *, strict=False: None)
    assert list(broken_calls(old, interface.parameters(new))) == broken


def test_an_old_path_leads_to_the_same_object():
    assert import_module("oefst.readings").Analysis is oefst.Reading is oefst.Analysis
    assert oefst.tools.glossary.Glossary is oefst.Glossary
    assert pickle.loads(b"coefst.tagger.cohorts\nReading\n.") is oefst.Candidate
    with pytest.raises(ModuleNotFoundError):
        import_module("oefst.tools.absent")


def test_no_code_of_ours_uses_an_old_path():
    old = re.compile(rf"\boefst\.({'|'.join(map(re.escape, MODULES))})\b")
    sources = (p for name in ("oefst", "build", "bench") for p in (PROJECT / name).rglob("*.py"))
    assert [path for path in sources if old.search(path.read_text("utf-8"))] == []


def test_the_taggers_former_methods_still_work(ang):
    tagger = oefst.Tagger(ang)
    assert not tagger.knows("xyz", False)
    tagger.learn("xyz", False, tagger.look_up("cyning"))
    assert tagger.knows("xyz", False) and tagger.tag(["xyz"])[0].lemma == "cyning"
    assert tagger.habits(()).dialect is None
