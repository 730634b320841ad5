"""The speed of tagging, beside the release and UDPipe, and how it grows with a corpus."""

import hashlib
import random
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle, islice
from pathlib import Path

from bench.timing import OEFST, PEERS, WORK, Run, in_turns, print_rate, timed

_TAG = ("tag", "--quiet")
_LARGE_CORPUS, _SPELLINGS, _SENTENCE = 1_000_000, 100_000, 20  # all in words
_RESPELLINGS = dict(zip("þðiyoaeæuck", "ðþyiaoæeokc", strict=True))


def _at_once(*command: object) -> Run:
    """The slower of two runs side by side, which shows what the machine allows two jobs."""
    with ThreadPoolExecutor(2) as pool:
        return max(pool.map(lambda _: timed(*command), range(2)))


def tagging(texts: list[Path], count: int, release: Sequence[object], gold: Path | None) -> None:
    """Time the tagging of texts that have `count` words. UDPipe is trained on `gold`."""
    print(f"{count:,} running words tagged, with start-up")
    tag, tagged = (*OEFST, *_TAG, *texts), WORK / "tagged.conllu"
    now, before, in_two_jobs, twice = in_turns(
        3,
        partial(timed, *tag, stdout=tagged),
        partial(timed, *release, *_TAG, *texts, stdout=WORK / "old.conllu"),
        partial(timed, *tag, "--jobs", 2),
        partial(_at_once, *tag),
    )
    ours = print_rate("oefst", count, now)
    print_rate("the release", count, before, ours)
    if gold:
        model = WORK / f"{hashlib.sha256(gold.read_bytes()).hexdigest()[:12]}.udpipe"
        if not model.exists():
            print(f"  (training UDPipe on {gold}, once)", flush=True)
            timed(*PEERS, "udpipe_train", gold, model)
        print_rate("UDPipe", count, timed(*PEERS, "udpipe_tag", model, tagged), ours)
    both = print_rate("oefst --jobs 2", count, in_two_jobs)
    apart = print_rate("oefst, twice at once", 2 * count, twice)
    print(f"  two jobs reach {both / apart:.2f} of the rate of two separate runs")


def _large_corpus(running: list[str]) -> list[str]:
    """Repeat the words, and change letters here and there until they have enough spellings."""
    words, chance = list(islice(cycle(running), _LARGE_CORPUS)), random.Random(0)
    spellings = set(words)
    for at in chance.sample(range(len(running), len(words)), max(0, len(words) - len(running))):
        if len(spellings) >= _SPELLINGS:
            break
        word = "".join(_RESPELLINGS.get(c, c) if chance.random() < 0.3 else c for c in words[at])
        if word not in spellings:
            words[at] = word
            spellings.add(word)
    sentences = [words[at : at + _SENTENCE] for at in range(0, len(words), _SENTENCE)]
    chance.shuffle(sentences)
    return [" ".join(sentence) + ".\n" for sentence in sentences]


def growth(running: list[str]) -> None:
    """Time the tagging of a million words with many spellings, and of a tenth of them."""
    lines, runs = _large_corpus(running), []
    print("a large corpus of respelt words tagged, with start-up")
    for part in (lines[: len(lines) // 10], lines):
        path, words = WORK / "large.txt", "".join(part).replace(".\n", " ").split()
        path.write_text("".join(part), "utf-8")
        runs.append(timed(*OEFST, *_TAG, path))
        print_rate(f"{len(words):,} words, {len(set(words)):,} distinct", len(words), runs[-1])
    print(f"  the whole takes {runs[1].seconds / runs[0].seconds:.1f} times as long as the tenth")
