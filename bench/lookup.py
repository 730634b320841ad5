"""The speed of lookup, beside the release, foma, HFST and pyfoma."""

import random
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

import oefst
from bench.timing import OEFST, PEERS, WORK, Run, in_turns, print_rate, timed

_ANALYSE = (*OEFST, "analyse", "--format", "flookup")
_PYFOMA_WORDS = 40
_PEERS_SHARE = 10  # in a quick run, flookup gets one word in so many


def _listed(name: str, words: Iterable[str]) -> Path:
    path = WORK / name
    path.write_text("".join(f"{word}\n" for word in words), "utf-8")
    return path


def _exported(name: str, quick: bool, *options: str) -> dict[str, Sequence[object]]:
    """The command of each peer that reads our export."""
    foma, att, plain, inverted, optimised = (
        WORK / f"{name}.{n}" for n in "foma att 1 2 ol".split()
    )
    timed(*OEFST, "export", *options, "-o", foma)
    if quick:
        return {"flookup": ("flookup", foma)}
    timed(*OEFST, "export", *options, "-o", att)
    timed("hfst-txt2fst", att, "-o", plain)
    timed("hfst-invert", plain, "-o", inverted)
    timed("hfst-fst2fst", "-w", inverted, "-o", optimised)
    return {
        "flookup": ("flookup", foma),
        "hfst-optimized-lookup": ("hfst-optimized-lookup", optimised),
    }


def _without_start(command: Sequence[object], words: Path) -> Run:
    run, start = timed(*command, stdin=words), timed(*command, stdin=_listed("one", ["se"]))
    return run._replace(seconds=run.seconds - start.seconds)


def cold_start(release: Sequence[object]) -> None:
    """Time one word in a new process, taking turns with the release."""
    tasks = (partial(timed, *command, "analyse", "cyninges") for command in (OEFST, release))
    ours, theirs = in_turns(21, *tasks)
    print(
        f"one word from a cold start: {ours.seconds:.2f} s and {ours.megabytes} MB, "
        f"{ours.seconds / theirs.seconds:.2f} of the release's {theirs.seconds:.2f} s"
    )


def lookup(running: list[str], release: Sequence[object], quick: bool) -> None:
    """Time lookup of the distinct words, and of the running ones."""
    key, share = oefst.load().morphology.alphabet.key, _PEERS_SHARE if quick else 1
    distinct = list(dict.fromkeys(running))
    random.Random(0).shuffle(distinct)
    levelled = {} if quick else _exported("levelled", quick, "--levelled")
    spelt: dict[str, tuple[Sequence[object], Callable[[str], str]]] = {
        f"{name}, unlevelled": (own, str) for name, own in _exported("exact", quick).items()
    }
    spelt |= {name: (own, key) for name, own in levelled.items()}

    print(f"{len(distinct):,} distinct words, without start-up")
    words, count = _listed("words", distinct), len(distinct)
    commands = (_ANALYSE, (*release, *_ANALYSE[3:]))
    now, before = in_turns(5, *(partial(_without_start, command, words) for command in commands))
    ours = print_rate("oefst", count, now)
    print_rate("the release", count, before, ours)
    uncompiled = _without_start(("env", "OEFST_KERNEL=python", *_ANALYSE), words)
    print_rate("oefst, uncompiled", count, uncompiled, ours)
    if not quick:
        few, seconds = _listed("few", map(key, distinct[:_PYFOMA_WORDS])), WORK / "seconds"
        run = timed(*PEERS, "pyfoma", few, stdout=seconds)
        run = run._replace(seconds=float(seconds.read_text()))
        print_rate(f"pyfoma, on the first {_PYFOMA_WORDS}", _PYFOMA_WORDS, run, ours)
    for name, (command, spell) in spelt.items():
        print_rate(
            name, count, _without_start(command, _listed("keys", map(spell, distinct))), ours
        )

    print(f"{len(running):,} running words analysed, with start-up")
    ours = print_rate("oefst", len(running), timed(*_ANALYSE, stdin=_listed("words", running)))
    for name, (command, spell) in spelt.items():
        sample = running[::share]  # the peers remember nothing, so a sample gives their rate
        run, start = timed(*command, stdin=_listed("keys", map(spell, sample))), timed(*command)
        seconds_for_all = start.seconds + (run.seconds - start.seconds) * share
        print_rate(name, len(running), run._replace(seconds=seconds_for_all), ours)
