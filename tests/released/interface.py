"""The interface that programs may rely on, described as data.

`python -m tests.released.interface > tests/data/interface/COMMIT.json` records a release. A record
is never written again, and every later release must hold all that it has.
"""

import dataclasses
import inspect
import json
from collections.abc import Mapping
from pathlib import Path
from pkgutil import resolve_name
from tempfile import TemporaryDirectory

import click

import oefst

EXAMPLE = Path(__file__).parents[2] / "examples" / "caedmon.txt"
# The names outside `oefst.__all__` that the manual or a signature sends a programmer to
DOCUMENTED = [
    "oefst.cli:main",
    "oefst.compiler.comparison:compare",
    "oefst.compiler:Sources",
    "oefst.compiler:compile_grammar",
    "oefst.compiler:find_sources",
    "oefst.web.server:create_app",
]
OTHER_SPELLINGS = ("analyze", "normalize")
# A compiled grammar is handed from one function to another. What it holds is the lookup's affair.
OPAQUE = ("Morphology", "Tagset", "Path", "Tokeniser")


def _other_grammar():
    from oefst.compiler import compile_grammar, find_sources

    with TemporaryDirectory() as folder:
        Path(folder, "root.lexc").write_text("Multichar_Symbols +N\nLEXICON Root\nox+N:ox # ;")
        return oefst.Analyser(compile_grammar(find_sources(Path(folder))))


def results():
    """What the documented functions give back, and the errors that they raise."""
    from oefst.compiler.comparison import compare

    analyser, data = oefst.load(), Path(__file__).parents[1] / "data"
    toy, reading = oefst.load(data / "format-1" / "toy.fst"), oefst.analyse("ðingces")[0]
    found = [analyser, reading, reading.explain(), analyser.forms("fōt"), oefst.paradigm("fōt")]
    found += [analyser.tagger(), list(analyser.tagger().tag_files(EXAMPLE))[:1]]
    found += [analyser.read_query("fōt+N"), analyser.tagger().look_up("fōt")]
    found += [oefst.gloss("se cyning"), oefst.lemmas("se cyning"), oefst.attest("hulpon", "helpan")]
    found += [compare(toy, _other_grammar())]
    problem = oefst.errors.Problem(oefst.errors.Place("root.lexc", 1), "a cause")
    return [*found, oefst.GrammarError([problem])]


def attributes(thing):
    return [name for name in dir(thing) if not name.startswith("_")]


def instances(value, found):
    """One object of each of our classes that can be reached from `value`."""
    kind = type(value)
    if kind.__module__.startswith("oefst.") and kind not in found and not isinstance(value, list):
        found[kind] = value
        for name in () if kind.__name__ in OPAQUE else attributes(value):
            instances(getattr(value, name), found)
    elif isinstance(value, list | tuple | Mapping):
        for item in value.values() if isinstance(value, Mapping) else value:
            instances(item, found)
    return found


def parameters(function):
    """Each one's name, how it may be passed, and its default if it has one."""

    def shown(default):
        return "a function" if callable(default) else repr(default)

    return [
        [own.name, own.kind.name, *([] if own.default is own.empty else [shown(own.default)])]
        for own in inspect.signature(function).parameters.values()
    ]


def described(thing, instance=None):
    if not inspect.isclass(thing):
        return {"parameters": parameters(thing)} if callable(thing) else {}
    if thing.__name__ in OPAQUE:
        return {}
    declared = (
        [f.name for f in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
    )
    inherited = {*dir(tuple), *dir(Exception)}
    names = {*attributes(thing if instance is None else instance), *declared} - inherited
    methods = {name: getattr(thing, name, None) for name in sorted(names)}
    record = {
        "attributes": sorted(names | set(declared)),
        "methods": {name: parameters(f) for name, f in methods.items() if inspect.isfunction(f)},
    }
    if issubclass(thing, Exception):
        return record | {"bases": [base.__name__ for base in thing.__mro__[1:-2]]}
    positions = {"positions": list(thing._fields)} if issubclass(thing, tuple) else {}
    return record | {"parameters": parameters(thing)} | positions


def names(paths=None):
    """What each import path leads to. By default, they are those of today's interface."""
    objects = instances(results(), {})
    paths = paths or [
        *(f"oefst:{name}" for name in [*oefst.__all__, "__version__"]),
        *DOCUMENTED,
        *(f"{kind.__module__}:{kind.__name__}" for kind in objects),
    ]
    things = {path: resolve_name(path) for path in sorted(paths)}
    return {
        path: described(thing, objects.get(thing)) | {"returned": thing in objects}
        for path, thing in things.items()
    }


def command_line():
    """For each command, its arguments and flags, with their choices and whether they are needed."""
    from oefst.cli import cli

    def of(command):
        found = {}
        for own in command.params:
            is_option = isinstance(own, click.Option)
            count = sum(not name.startswith("-") for name in found)
            for name in own.opts + own.secondary_opts if is_option else [f"argument {count + 1}"]:
                found[name] = {
                    "choices": list(getattr(own.type, "choices", [])),
                    "values": 0 if is_option and own.is_flag else own.nargs,
                    "repeats": own.multiple,
                    "required": own.required,
                }
        return found

    context = click.Context(cli)
    listed = [*cli.list_commands(context), *OTHER_SPELLINGS]
    return {"": of(cli)} | {name: of(cli.get_command(context, name)) for name in listed}


def shell_commands():
    from oefst.shell.commands import COMMANDS
    from oefst.shell.interpreter import QUIT

    return sorted([*COMMANDS, *QUIT])


def routes():
    """For each route its parameters, and for each JSON object its fields."""
    from oefst.web.server import create_app

    app = create_app(oefst.load().tagger())
    found = {
        f"{method} {route.path}": sorted(
            own.name for own in getattr(getattr(route, "dependant", None), "query_params", ())
        )
        for route in app.routes
        for method in sorted(route.methods)
    }
    schemas = app.openapi()["components"]["schemas"]
    return found | {name: sorted(schema["properties"]) for name, schema in schemas.items()}


if __name__ == "__main__":
    parts = {"names": names(), "commands": command_line(), "routes": routes()}
    parts["shell"] = {"commands": shell_commands()}
    # One thing to a line, so that a record can be read and searched
    blocks = (
        f'"{title}": {{\n'
        + ",\n".join(json.dumps({key: own}, ensure_ascii=False)[1:-1] for key, own in part.items())
        + "\n}"
        for title, part in parts.items()
    )
    print("{\n" + ",\n".join(blocks) + "\n}")
