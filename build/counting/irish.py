"""`make irish`: hold the Old Irish grammar to Wiktionary's forms, and estimate its costs.

The forms that are not read under their verb are printed.

Usage: python -m build.counting.irish FOLDER, which `make data` fills.
"""

from collections.abc import Iterator
from pathlib import Path

import oefst
from build.command import PROJECT, run_on_folder, say
from build.counting.estimation import estimate, write_costs
from build.sources.wiktionary import Verb, read_verbs
from oefst.compiler import find_sources

_LANGUAGE = "sga"
_LATER_PERIOD = "Middle"  # of which Wiktionary's Old Irish forms say nothing


def right_readings(analyser: oefst.Analyser, verb: Verb) -> Iterator[list[oefst.Reading]]:
    """For each form, those under the verb's lemma, which the grammar may spell otherwise."""
    key = analyser.morphology.alphabet.key
    for form in verb.forms:
        yield [
            reading
            for reading in analyser.analyse(form, guess=False)
            if key(verb.headword)
            in (key(x.partition("+")[0]) for x in (reading.lemma, *reading.lexeme.former))
        ]


def main(folder: Path) -> None:
    analyser, verbs = oefst.load(_LANGUAGE), list(read_verbs(folder / "old-irish-verbs.tsv"))
    readings = [list(right_readings(analyser, verb)) for verb in verbs]
    for verb, own in zip(verbs, readings, strict=True):
        if misses := [form for form, found in zip(verb.forms, own, strict=True) if not found]:
            print(f"{verb.headword}: {' '.join(misses)}")
    words = [found for own in readings for found in own]
    standard = sum(any(x.source == "lexicon" for x in found) for found in words)
    say(
        f"{sum(map(any, readings))} of {len(verbs)} verbs; of {len(words):,} forms, "
        f"{sum(map(bool, words)) / len(words):.1%} are read under their verb, "
        f"and {standard / len(words):.1%} are standard"
    )
    sources = find_sources(PROJECT, _LANGUAGE)
    later = {x.name for x in analyser.morphology.filters if _LATER_PERIOD in x.dialects}
    estimated = estimate(sources, ((found, 1.0) for found in words))
    write_costs(sources, costs := {name: estimated[name] for name in estimated.keys() - later})
    say(f"estimated {len(costs)} costs; now run `make fst`")


if __name__ == "__main__":
    run_on_folder(main, __doc__)
