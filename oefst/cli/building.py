"""This module runs a build in a child process, which is watched for its time and its memory.

pynini can neither be interrupted nor report, and it ends the process if memory runs out.
"""

import multiprocessing
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

import click

from oefst.cli.streams import report
from oefst.errors import OefstError
from oefst.files.writing import write_whole
from oefst.lookup import storage
from oefst.lookup.storage import Morphology

Report = Callable[[str], None]
Build = Callable[[Report, Report], Morphology]
"""A build, which is given one callback for its steps and one for its warnings."""

_REMINDER_SECONDS = 10.0  # after this long, a step is said to be still going on
_SHARE_OF_MEMORY = 0.9
# The C library exits with 127 if it has no memory left in which to raise an error.
_OUT_OF_MEMORY = (127, -signal.SIGABRT, -getattr(signal, "SIGKILL", 9))


def _limit_memory() -> None:
    """Make a build fail by itself before the system starts to swap, or kills another program."""
    with suppress(ImportError, OSError, ValueError):
        import resource

        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        if soft == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_AS, (int(_SHARE_OF_MEMORY * memory), hard))


def _run_in_child(build: Build, parent: Connection) -> None:
    """Do the build, and send the parent each step and warning, then the result or the error."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # where C++ would say that it was aborted
    _limit_memory()
    try:
        morphology = build(
            lambda x: parent.send(("step", x)), lambda x: parent.send(("warning", x))
        )
        parent.send(("done", storage.to_bytes(morphology)))
    except OefstError as error:
        parent.send(("refusal", str(error)))
    except MemoryError:
        os.abort()
    except Exception:
        parent.send(("fault", traceback.format_exc()))


def _build_watched(build: Build, progress: Report) -> bytes:
    """Fork a build, pass on its messages, and return the transducer file's content."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    context = multiprocessing.get_context("fork")
    process = context.Process(target=_run_in_child, args=(build, sender))
    process.start()
    sender.close()
    step = "starting"
    try:
        while True:
            while not receiver.poll(_REMINDER_SECONDS):
                progress(f"still at it: {step}")
            kind, content = receiver.recv()
            if kind == "done":
                return bytes(content)
            if kind == "refusal":
                raise OefstError(content)
            if kind == "fault":
                raise RuntimeError(content)
            if kind == "step":
                step = content
                progress(step)
            else:
                report(content)
    except (EOFError, OSError):
        process.join()
        if process.exitcode in _OUT_OF_MEMORY:
            raise OefstError(_out_of_memory_message(step)) from None
        raise OefstError(f"the build ended with status {process.exitcode} at: {step}") from None
    finally:
        process.kill()
        process.join()


def _out_of_memory_message(step: str) -> str:
    return (
        f"the build ran out of memory at: {step}; nothing was written. Make that step smaller, "
        "or compile the grammar with foma or HFST and use `oefst import`"
    )


def write_build(build: Build, output: Path, quiet: bool) -> tuple[Morphology, Report]:
    """Build a transducer and write it. Return it, with a callback that reports further steps."""
    start = time.monotonic()

    def progress(step: str) -> None:
        if not quiet:
            click.echo(f"[{time.monotonic() - start:5.1f} s] {step}", err=True)

    try:
        if sys.platform == "linux":  # elsewhere, a process cannot be forked safely
            content = _build_watched(build, progress)
        else:
            content = storage.to_bytes(build(progress, report))
    except MemoryError:
        raise OefstError(_out_of_memory_message("its last step")) from None
    morphology = storage.from_bytes(content, str(output))
    write_whole(output, content)
    transducer = morphology.transducer
    progress(f"wrote {output}: {transducer.state_count:,} states, {transducer.arc_count:,} arcs")
    return morphology, progress
