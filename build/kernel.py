"""Compiling the kernel with Cython, as a hook of the package's build.

`python -m build.kernel` compiles it in place. Without a C compiler the build goes on, and the
kernel runs as Python.
"""

import os
import runpy
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PROJECT = Path(__file__).parent.parent
PACKAGE = "oefst.lookup.kernel"
_SOURCES = PROJECT.joinpath(*PACKAGE.split("."))
_DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # the annotations are for mypy, and the .pxd files for Cython
    "boundscheck": True,
    "wraparound": False,
    "initializedcheck": False,
    "auto_pickle": False,
    "show_performance_hints": False,
}
# Fused multiplication would round differently from Python, and could change an order.
_FLAGS = ["/fp:precise"] if sys.platform == "win32" else ["-O3", "-g0", "-w", "-ffp-contract=off"]


def _stamp() -> str:
    """Asks the kernel without importing oefst, whose dependencies the build lacks."""
    names = runpy.run_path(str(_SOURCES / "__init__.py"), {"__path__": []})
    return str(names["stamp"]())


def compile_kernel(folder: Path) -> None:
    """Fill `folder` with the compiled modules, all or none."""
    from Cython.Build import cythonize
    from setuptools import Distribution, Extension

    with tempfile.TemporaryDirectory() as work:
        # Cython writes its C beside the sources, so it is given a copy of them.
        copy = Path(work, *PACKAGE.split("."))
        shutil.copytree(_SOURCES, copy, ignore=shutil.ignore_patterns("compiled", "__pycache__"))
        for package in copy.parents[:2]:
            (package / "__init__.py").touch()
        sources = [path.with_suffix(".py") for path in sorted(copy.glob("*.pxd"))]
        modules = cythonize(  # type: ignore[no-untyped-call]
            [
                Extension(f"{PACKAGE}.{s.stem}", [str(s)], extra_compile_args=_FLAGS)
                for s in sources
            ],
            include_path=[work],
            compiler_directives=_DIRECTIVES,
            quiet=True,
        )
        command: Any = Distribution({"ext_modules": modules}).get_command_obj("build_ext")
        command.build_lib, command.build_temp = f"{work}/lib", f"{work}/objects"
        command.parallel = os.cpu_count()
        command.ensure_finalized()
        command.run()
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(Path(work, "lib", *PACKAGE.split(".")), folder)
    (folder / _stamp()).touch()


class KernelHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._work = tempfile.TemporaryDirectory()
        # An editable install runs from the checkout, and may have compiled these sources before.
        folder = _SOURCES / "compiled" if version == "editable" else Path(self._work.name, "out")
        try:
            if not (folder / _stamp()).exists():
                compile_kernel(folder)
        except Exception as error:  # each platform has errors of its own for a missing compiler
            self.app.display_warning(f"oefst's kernel will run as Python, more slowly: {error}")
            return
        if version != "editable":
            build_data["force_include"][str(folder)] = f"{PACKAGE.replace('.', '/')}/compiled"
            build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._work.cleanup()


if __name__ == "__main__":
    compile_kernel(_SOURCES / "compiled")
