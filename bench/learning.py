"""How much a thousand corrected words help with the rest of their work, and cost elsewhere.

    python -m bench.learning NAME=FILE[:IDS] ...

The first words of each treebank are the corrections. IDS is as for `oefst evaluate --only`.
"""

import re
import sys
import time
from itertools import accumulate

import oefst
from oefst.files.tabular import align_columns
from oefst.tagger.evaluation import evaluate
from oefst.tagger.gold import GoldToken, read_gold
from oefst.tagger.retraining import DEFAULT_EPOCHS, retrain
from oefst.tagger.tagger import Tagger

_CORRECTED = 1_000


def _figures(tagger: Tagger, sentences: list[list[GoldToken]]) -> str:
    return "{reading:.1f} / {lemma:.1f}".format(**evaluate(tagger, sentences).figures)


def main(arguments: list[str]) -> None:
    shipped, corrected, rest = oefst.load().tagger(), {}, {}
    for argument in arguments:
        name, path, ids = [*re.split("[=:]", argument, maxsplit=2), ""][:3]
        sentences = read_gold([path], shipped, None, re.compile(ids).match)
        sizes = accumulate(sum(gold.is_scored for gold in own) for own in sentences)
        end = next(at for at, size in enumerate(sizes, 1) if size >= _CORRECTED)
        corrected[name], rest[name] = sentences[:end], sentences[end:]
    rows = [
        ["corrected", "seconds", *rest],
        ["nothing", "", *(_figures(shipped, x) for x in rest.values())],
    ]
    for name, sentences in corrected.items():
        start = time.monotonic()
        taught = Tagger(shipped.analyser, retrain(shipped, sentences, DEFAULT_EPOCHS))
        seconds = f"{time.monotonic() - start:.1f}"
        rows.append([name, seconds, *(_figures(taught, own) for own in rest.values())])
    print("\n".join(align_columns(rows)))


if __name__ == "__main__":
    main(sys.argv[1:])
