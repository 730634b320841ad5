"""Usage: python -m bench CORPUS GOLD, with a folder of plain texts and UDPipe's training file."""

import hashlib
import random
import shutil
import sys
from collections.abc import Iterable, Sequence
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


def _listed(name: str, words: Iterable[str]) -> Path:
    path = _WORK / name
    path.write_text("".join(f"{word}\n" for word in words), "utf-8")
    return path


def _row(name: str, count: int, run: Run, ours: float | None = None) -> float:
    rate = count / run.seconds
    ratio = f"  oefst is {ours / rate:.2f} times as fast" if ours else ""
    print(f"  {name:<34}{rate:>9,.0f} a second {run.megabytes:>6,} MB{ratio}", flush=True)
    return rate


def _exported(name: str, *options: str) -> dict[str, Sequence[object]]:
    """The command of each peer that reads our export."""
    foma, att, plain, inverted, optimised = (
        _WORK / f"{name}.{n}" for n in "foma att 1 2 ol".split()
    )
    timed(*OEFST, "export", *options, "-o", foma)
    timed(*OEFST, "export", *options, "-o", att)
    timed("hfst-txt2fst", att, "-o", plain)
    timed("hfst-invert", plain, "-o", inverted)
    timed("hfst-fst2fst", "-w", inverted, "-o", optimised)
    return {
        "flookup": ("flookup", foma),
        "hfst-optimized-lookup": ("hfst-optimized-lookup", optimised),
    }


def _without_start(command: Sequence[object], words: Path) -> Run:
    run = timed(*command, stdin=words)
    return run._replace(seconds=run.seconds - timed(*command).seconds)


def _at_once(*command: object) -> Run:
    """The slower of two runs side by side, which shows what the machine allows two jobs."""
    with ThreadPoolExecutor(2) as pool:
        return max(pool.map(lambda _: timed(*command), range(2)))


def lookup(running: list[str]) -> None:
    key = oefst.load().morphology.alphabet.key
    distinct = list(dict.fromkeys(running))
    random.Random(0).shuffle(distinct)
    levelled, exact = _exported("levelled", "--levelled"), _exported("exact")

    print(f"{len(distinct):,} distinct words, without start-up")
    words, keys = _listed("words", distinct), _listed("keys", map(key, distinct))
    ours = _row("oefst", len(distinct), _without_start(_ANALYSE, words))
    few, seconds = _listed("few", map(key, distinct[:_PYFOMA_WORDS])), _WORK / "seconds"
    run = timed(*_PEERS, "pyfoma", few, stdout=seconds)
    run = run._replace(seconds=float(seconds.read_text()))
    _row(f"pyfoma, on the first {_PYFOMA_WORDS}", _PYFOMA_WORDS, run, ours)
    for name in levelled:
        _row(name, len(distinct), _without_start(levelled[name], keys), ours)
        _row(f"{name}, unlevelled", len(distinct), _without_start(exact[name], words), ours)

    print(f"{len(running):,} running words analysed, with start-up")
    words, keys = _listed("words", running), _listed("keys", map(key, running))
    ours = _row("oefst", len(running), timed(*_ANALYSE, stdin=words))
    for name in levelled:
        _row(name, len(running), timed(*levelled[name], stdin=keys), ours)
        _row(f"{name}, unlevelled", len(running), timed(*exact[name], stdin=words), ours)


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


def main(corpus: Path, gold: Path) -> None:
    if not all(map(shutil.which, ("flookup", "hfst-optimized-lookup"))) or not find_spec("ufal"):
        sys.exit("the benchmark needs foma, hfst and oefst's bench extra")
    _WORK.mkdir(parents=True, exist_ok=True)
    cold = sorted(timed(*OEFST, "analyse", "cyninges") for _ in range(9))[4]
    print(f"one word from a cold start: {cold.seconds:.2f} s, {cold.megabytes} MB")
    print(f"fst/ang.fst: {shipped.transducers()['ang'].stat().st_size / 10**6:.1f} MB")
    reader = DocumentReader(oefst.load().tagger(context=False).tokeniser)
    running = list(reader.words(find_documents([corpus])))
    lookup(running)
    tagging(corpus, gold, len(running))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        main(Path(sys.argv[1]), Path(sys.argv[2]))
    except oefst.OefstError as error:
        sys.exit(str(error))
