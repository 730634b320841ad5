"""The examples in the docstrings, which every public function and class has."""

import doctest
import inspect
from importlib import import_module

import pytest

import oefst
from tests.support import PROJECT

MODULES = [
    ".".join(path.relative_to(PROJECT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((PROJECT / "oefst").rglob("*.py"))
    if ">>> " in path.read_text("utf-8")
]


@pytest.mark.parametrize("name", MODULES)
def test_a_modules_examples_hold(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testmod(
        import_module(name), globs={"oefst": oefst}, optionflags=doctest.ELLIPSIS, verbose=False
    )
    assert tried and not failed


def test_every_public_name_but_the_errors_has_an_example():
    public = {name: getattr(oefst, name) for name in oefst.__all__}
    errors = {name for name, x in public.items() if inspect.isclass(x) and issubclass(x, Exception)}
    assert {name for name, x in public.items() if ">>> " not in (x.__doc__ or "")} <= errors
