"""This fallback reads a verb with its pronoun joined on, as in wēnstu."""

from oefst.lookup.kernel.matches import Match
from oefst.morphology.recogniser import Recogniser


def read(recogniser: Recogniser, word: str, key: str, so_far: list[Match]) -> list[Match]:
    """Return the verbs that the word may be, by the endings of `[enclitics]` in `tags.toml`."""
    matches = []
    for pronoun, rule in recogniser.settings.enclitics.items():
        for joined, verb_ending in rule.endings.items():
            if key.endswith(joined) and len(key) > len(joined):
                verb = key.removesuffix(joined) + verb_ending
                for match in recogniser.search.words(recogniser.usual, verb, word, rule.cost):
                    if set(rule.after).issubset(match.sequence.symbols):
                        match.source = "variant"
                        match.note = f"the pronoun {pronoun} is joined to it"
                        matches.append(match)
    return matches
