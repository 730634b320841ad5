"""This hook of the package's build compiles the kernel with Cython.

`python -m build.kernel` compiles it in place. Without a C compiler the build goes on, and the
kernel runs as Python.
"""

import re
import runpy
import shutil
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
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
    "binding": False,
    "auto_pickle": False,
    "show_performance_hints": False,
}
# Fused multiplication would round differently from Python, and could change an order.
_FLAGS = ["/fp:precise"] if sys.platform == "win32" else ["-g0", "-w", "-pipe", "-ffp-contract=off"]
# Cython's C is long and gains little from more than -O1. The network's is short and gains much.
_LEVELS = ([], []) if sys.platform == "win32" else (["-O1"], ["-O3", "-fno-trapping-math"])
_SIBLING = re.compile(rf"^from {PACKAGE}\.\w+ c?import (?:\([^)]*\)|.*)\n", re.MULTILINE)
_DEFINED = re.compile(r"^(?:def |class )?(\w+)(?: =|[(:])", re.MULTILINE)
_DECLARATION = '''
cdef extern from *:
    """int add_network_functions(PyObject *);"""
    int add_network_functions(object module) except -1
'''
_CALL = "import sys\nadd_network_functions(sys.modules[__name__])\n"


def _kernel() -> dict[str, Any]:
    """Read the kernel's own names without importing oefst, whose dependencies the build lacks."""
    return runpy.run_path(str(_SOURCES / "__init__.py"))


def _joined(suffix: str) -> str:
    """Return the modules' files of one kind as one, without their imports of one another."""
    texts = ((_SOURCES / f"{name}{suffix}").read_text("utf-8") for name in _kernel()["MODULES"])
    joined = "\n".join(_SIBLING.sub("", text) for text in texts)
    if twice := [name for name, count in Counter(_DEFINED.findall(joined)).items() if count > 1]:
        raise ValueError(f"two of the kernel's modules define {twice[0]}")
    return joined


def compile_kernel(folder: Path) -> None:
    """Put the extension into `folder`, with a stamp of its sources."""
    from Cython.Build import cythonize
    from setuptools import Distribution, Extension
    from setuptools.command.build_ext import build_ext

    class Build(build_ext):  # type: ignore[misc]
        def build_extension(self, extension: Any) -> None:
            with ThreadPoolExecutor(1) as pool:  # the network's C is compiled while Cython works
                network, flags = [str(_SOURCES / "recurrent.c")], _FLAGS + _LEVELS[1]
                objects = pool.submit(
                    self.compiler.compile, network, self.build_temp, extra_postargs=flags
                )
                extension.sources = cythonize(
                    [extension], include_path=[work], compiler_directives=_DIRECTIVES, quiet=True
                )[0].sources  # type: ignore[no-untyped-call]
                extension.extra_objects = objects.result()
            super().build_extension(extension)

    name = _kernel()["EXTENSION"]
    with tempfile.TemporaryDirectory() as work:
        source = Path(work, *PACKAGE.split("."), f"{name}.py")
        source.parent.mkdir(parents=True)
        for package in source.parents[:3]:  # so that Cython finds the .pxd by the module's name
            (package / "__init__.py").touch()
        source.write_text(_joined(".py") + _CALL, "utf-8")
        source.with_suffix(".pxd").write_text(_joined(".pxd") + _DECLARATION, "utf-8")
        module = Extension(
            f"{PACKAGE}.{name}", [str(source)], extra_compile_args=_FLAGS + _LEVELS[0]
        )
        command: Any = Build(Distribution({"ext_modules": [module]}))
        command.build_lib, command.build_temp = f"{work}/lib", f"{work}/objects"
        command.ensure_finalized()
        command.run()
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(Path(work, "lib", *PACKAGE.split(".")), folder)
    (folder / _kernel()["stamp"]()).touch()


class KernelHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._work = tempfile.TemporaryDirectory()
        # An editable install runs from the checkout, and may have compiled these sources before.
        folder = _SOURCES / "compiled" if version == "editable" else Path(self._work.name, "out")
        try:
            if not (folder / _kernel()["stamp"]()).exists():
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
