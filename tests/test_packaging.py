"""The wheel and its extras."""

import os
import re
import subprocess
import sys
import tomllib
import zipfile

import pytest

import oefst
from tests.support import PROJECT, run


def test_without_a_c_compiler_the_wheel_still_works_outside_the_checkout(tmp_path):
    """`.ci/run` installs the wheel that has the compiled kernel, which takes longer to build."""
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=PROJECT,
        env=os.environ | {"CC": str(tmp_path / "no-compiler")},
        check=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*-py3-none-any.whl"))) as wheel:
        assert not [name for name in wheel.namelist() if name.startswith(("build/", "tests/"))]
        wheel.extractall(tmp_path / "site")
    assert "(Python kernel)" in run("--version", cwd=tmp_path / "site").stdout
    script = "import oefst; print(oefst.__file__, oefst.load().model_path, *oefst.analyse('dagas'))"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path / "site", capture_output=True, text=True
    )
    assert done.stdout.count(str(tmp_path)) == 2 and "dæg+N+Masc+Pl+Nom" in done.stdout


@pytest.mark.parametrize(
    ("module", "command", "extra"),
    [
        ("rapidfuzz", ["lemmas"], "lemmas"),
        ("uvicorn", ["serve"], "serve"),
        ("pynini", ["compile", "--engine", "pynini"], "pynini"),
    ],
)
def test_a_missing_extra_says_what_to_install(toy_folder, module, command, extra):
    script = f"import sys; sys.modules[{module!r}] = None; from oefst.cli import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", script, *command], input=b"", capture_output=True, cwd=toy_folder
    )
    assert done.returncode == 1 and f"pip install 'oefst[{extra}]'" in done.stderr.decode()


def test_the_extra_all_has_every_extra_that_a_message_names():
    extras = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]
    included = re.findall(r"\w+", extras["optional-dependencies"]["all"][0])
    sources = "".join(path.read_text("utf-8") for path in (PROJECT / "oefst").rglob("*.py"))
    named = set(re.findall(r'missing_extra\("(\w+)"', sources))
    assert named and named <= set(included)


def test_the_citation_and_the_changelog_have_this_version():
    assert f"\nversion: {oefst.__version__}\n" in (PROJECT / "CITATION.cff").read_text("utf-8")
    assert f"\n## {oefst.__version__}\n" in (PROJECT / "CHANGELOG.md").read_text("utf-8")
