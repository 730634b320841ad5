"""oefst beside its first release and its peers, on a folder of plain texts."""

import argparse
import hashlib
import io
import random
import shutil
import subprocess
import sys
import tarfile
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import oefst
from bench.timing import OEFST, Run, timed
from oefst.files import shipped
from oefst.formats.documents import DocumentReader, find_documents

_WORK = Path(".cache/bench")
_PEERS = (sys.executable, "-m", "bench.peers")
_ANALYSE = (*OEFST, "analyse", "--format", "flookup")
_PYFOMA_WORDS = 40
_COPIES = 10
_RELEASE = "75d383c"
_PEERS_SHARE = 10  # in a quick run, flookup gets one word in so many


def _listed(name: str, words: Iterable[str]) -> Path:
    path = _WORK / name
    path.write_text("".join(f"{word}\n" for word in words), "utf-8")
    return path


def _row(name: str, count: int, run: Run, ours: float | None = None) -> float:
    rate = count / run.seconds
    ratio = f"  oefst is {ours / rate:.2f} times as fast" if ours else ""
    print(f"  {name:<34}{rate:>9,.0f} a second {run.megabytes:>6,} MB{ratio}", flush=True)
    return rate


def _exported(name: str, quick: bool, *options: str) -> dict[str, Sequence[object]]:
    """The command of each peer that reads our export."""
    foma, att, plain, inverted, optimised = (
        _WORK / f"{name}.{n}" for n in "foma att 1 2 ol".split()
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


def _release() -> Sequence[object]:
    """The command that runs the first release, which git still has."""
    folder = _WORK / _RELEASE
    if not folder.exists():
        archive = subprocess.run(["git", "archive", _RELEASE], capture_output=True)
        if archive.returncode:
            sys.exit(f"the benchmark needs a clone that has commit {_RELEASE}")
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
    return ("env", f"PYTHONPATH={folder}", sys.executable, "-P", "-m", "oefst")


def _without_start(command: Sequence[object], words: Path) -> Run:
    run, start = timed(*command, stdin=words), timed(*command, stdin=_listed("one", ["se"]))
    return run._replace(seconds=run.seconds - start.seconds)


def _at_once(*command: object) -> Run:
    """The slower of two runs side by side, which shows what the machine allows two jobs."""
    with ThreadPoolExecutor(2) as pool:
        return max(pool.map(lambda _: timed(*command), range(2)))


def lookup(running: list[str], quick: bool) -> None:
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
    ours = _row("oefst", count, sorted(_without_start(_ANALYSE, words) for _ in range(3))[1])
    released = _row(
        "the first release", count, _without_start((*_release(), *_ANALYSE[3:]), words), ours
    )
    uncompiled = _without_start(("env", "OEFST_KERNEL=python", *_ANALYSE), words)
    rate = _row("oefst, uncompiled", count, uncompiled, ours)
    print(f"  uncompiled, it is {rate / released:.2f} times as fast as the first release")
    if not quick:
        few, seconds = _listed("few", map(key, distinct[:_PYFOMA_WORDS])), _WORK / "seconds"
        run = timed(*_PEERS, "pyfoma", few, stdout=seconds)
        run = run._replace(seconds=float(seconds.read_text()))
        _row(f"pyfoma, on the first {_PYFOMA_WORDS}", _PYFOMA_WORDS, run, ours)
    for name, (command, spell) in spelt.items():
        _row(name, count, _without_start(command, _listed("keys", map(spell, distinct))), ours)

    print(f"{len(running):,} running words analysed, with start-up")
    ours = _row("oefst", len(running), timed(*_ANALYSE, stdin=_listed("words", running)))
    for name, (command, spell) in spelt.items():
        sample = running[::share]  # the peers remember nothing, so a sample gives their rate
        run, start = timed(*command, stdin=_listed("keys", map(spell, sample))), timed(*command)
        seconds_for_all = start.seconds + (run.seconds - start.seconds) * share
        _row(name, len(running), run._replace(seconds=seconds_for_all), ours)


def tagging(corpus: Path, gold: Path, count: int) -> None:
    model = _WORK / f"{hashlib.sha256(gold.read_bytes()).hexdigest()[:12]}.udpipe"
    if not model.exists():
        timed(*_PEERS, "udpipe_train", gold, model)
    print(f"{count:,} running words tagged, with start-up")
    tag, tagged = (*OEFST, "tag", "--quiet"), _WORK / "tagged.conllu"
    once = timed(*tag, corpus, stdout=tagged)
    ours = _row("oefst", count, once)
    theirs = _row("UDPipe", count, timed(*_PEERS, "udpipe_tag", model, tagged), ours)
    both = _row("oefst --jobs 2", count, timed(*tag, "--jobs", 2, corpus))
    apart = _row("oefst, twice at once", 2 * count, _at_once(*tag, corpus))
    print(f"  {both / ours:.2f} times one job, where two separate runs reach {apart / ours:.2f}")
    many = timed(*tag, *[corpus] * _COPIES)
    rate = _row(f"oefst, on {_COPIES} copies", _COPIES * count, many)
    print(
        f"  {many.seconds / once.seconds:.1f} times the time, "
        f"{many.megabytes / once.megabytes:.2f} times the memory, "
        f"and {rate / theirs:.2f} times as fast as UDPipe"
    )


def main(corpus: Path, gold: Path | None, quick: bool) -> None:
    tools = ["flookup"] if quick else ["flookup", "hfst-optimized-lookup"]
    if not all(map(shutil.which, tools)) or (gold and not find_spec("ufal")):
        sys.exit("the benchmark needs foma, and in full also hfst and oefst's bench extra")
    _WORK.mkdir(parents=True, exist_ok=True)
    cold = sorted(timed(*OEFST, "analyse", "cyninges") for _ in range(9))[4]
    print(f"one word from a cold start: {cold.seconds:.2f} s, {cold.megabytes} MB")
    print(f"fst/ang.fst: {shipped.transducers()['ang'].stat().st_size / 10**6:.1f} MB")
    reader = DocumentReader(oefst.load().tagger(context=False).tokeniser)
    running = list(reader.words(find_documents([corpus])))
    lookup(running, quick)
    if gold:
        tagging(corpus, gold, len(running))


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m bench", description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--gold", type=Path, help="time tagging too, with UDPipe trained on this")
    parser.add_argument("--quick", action="store_true", help="of the peers, time flookup alone")
    try:
        main(**vars(parser.parse_args()))
    except oefst.OefstError as error:
        sys.exit(str(error))
