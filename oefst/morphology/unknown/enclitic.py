"""A verb with its pronoun joined on, as in wēnstu. `[enclitics]` in `tags.toml` has the endings."""

from oefst.lookup.kernel.matches import Match
from oefst.morphology.recogniser import Recogniser


def read(recogniser: Recogniser, word: str, key: str, found: list[Match]) -> list[Match]:
    matches = []
    for pronoun, rule in recogniser.settings.enclitics.items():
        for joined, own in rule.endings.items():
            if key.endswith(joined) and len(key) > len(joined):
                verb = key.removesuffix(joined) + own
                for match in recogniser.search.words(recogniser.usual, verb, word, rule.cost):
                    if set(rule.after).issubset(match.sequence.symbols):
                        match.source, match.note = (
                            "variant",
                            f"the pronoun {pronoun} is joined to it",
                        )
                        matches.append(match)
    return matches
