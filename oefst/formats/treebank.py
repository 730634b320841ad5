"""This module puts a reading into a treebank's row without making the treebank invalid."""

from oefst.text.tagged import Tagged, read_features

_ALL = frozenset("ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN SCONJ SYM VERB X".split())
_NOMINAL = frozenset({"PROPN", "ADJ", "PRON", "DET", "NUM", "AUX"})
_SUBCLASSES = {"AUX": "VERB", "SCONJ": "CCONJ", "PROPN": "NOUN"}
# The parts of speech that Universal Dependencies allows with each relation
_ALLOWED = {
    "aux": {"AUX"},
    "cop": {"AUX"},
    "det": {"DET", "PRON"},
    "nummod": {"NUM", "NOUN", "SYM"},
    "advmod": {"ADV", "ADJ", "CCONJ", "DET", "PART", "SYM"},
    "expl": {"PRON", "DET", "PART"},
    "case": _ALL - _NOMINAL,
    "mark": _ALL - _NOMINAL - {"NOUN", "INTJ"},
    "cc": _ALL - _NOMINAL - {"NOUN", "INTJ", "VERB"},
    "punct": {"PUNCT"},
    "goeswith": set(),
}


def filled_columns(columns: list[str], tagged: Tagged) -> tuple[str, str, str]:
    """Return a checked row's lemma, UPOS and features, filling in only what was never given."""
    lemma, upos, _, features = columns[2:6]
    return (
        tagged.lemma if lemma == "_" else lemma,
        tagged.upos if upos == "_" else upos,
        tagged.reading.features or "_" if upos == features == "_" else features,
    )


def keeps_annotation(
    columns: list[str], tagged: Tagged, word_classes: frozenset[str] | None
) -> bool:
    """Tell whether a treebank's row has an annotation that we have nothing better for.

    That is so if our reading is a guess, the row is of a word class that the grammar does not
    cover, or its word is misspelt or split. A row that oefst wrote is always tagged again.
    """
    lemma, upos, _, features = columns[2:6]
    if lemma == upos == "_" or ("Confidence=" in columns[9] and "Source=" in columns[9]):
        return False
    superclass = _SUBCLASSES.get(upos, upos)
    covered = {*(word_classes or (upos,)), "_", "PUNCT"}
    is_uncovered = covered.isdisjoint((upos, superclass))
    is_misspelt = "Typo=Yes" in features and lemma != "_"
    return is_uncovered or is_misspelt or tagged.source in ("edit", "guess", "none")


def fitting_columns(
    columns: list[str], tagged: Tagged, our_features: frozenset[str]
) -> tuple[str, str, str, Tagged]:
    """Return the lemma, UPOS and features for a row of CoNLL-U, and the token with that reading.

    The reading is the likeliest that the row's relation allows. If there is none, the row stays as
    it is. Features that are not among `our_features` stay in any case.
    """
    relation = columns[7].partition(":")[0]
    allowed = _ALLOWED.get(relation, _ALL | {"PUNCT"} if relation in ("_", "root") else _ALL)
    # Only the syntax tells an auxiliary from a verb.
    is_auxiliary = allowed == {"AUX"} or (columns[3] == "AUX" and relation != "_")
    readings = [(tagged.reading, tagged.confidence)] if relation == "_" else tagged.ranked()
    for reading, probability in readings:
        upos = "AUX" if is_auxiliary and reading.upos == "VERB" else reading.upos
        if upos in allowed:
            given = read_features(columns[5])
            feats = {
                name: given[name] for name in given if name not in our_features
            } | reading.feats
            features = "|".join(f"{name}={feats[name]}" for name in sorted(feats, key=str.lower))
            chosen = tagged._replace(reading=reading, confidence=probability)
            return reading.lemma, upos, features or "_", chosen
    return columns[2], columns[3], columns[5], tagged
