"""This module converts a treebank's ways of writing lemmas and features to plain ones."""

import re

from oefst.text.tagged import read_features

_NOTE = re.compile(r"\s*(?:‘.*|\s'.*|\((?:[A-Z]+|\w{1,3})\))")
_VALUES = {
    "Tense": {"Pret": "Past"},
    "Mood": {"Subj": "Sub"},
    "Degree": {"Comp": "Cmp"},
    "Number": {"Pl": "Plur", "Plural": "Plur"},
}
_CLASSES = {"CONJ": "CCONJ", "": "_", "PUNCTUATION": "PUNCT"}


def lemmas_in(lemma: str, upos: str) -> list[str]:
    """Return the headwords in `fōn(ge)`, `swā ‘so as’`, `bēon/wesan` or `se-sēo-ðæt (DEM)`."""
    bare = _NOTE.sub("", lemma).strip() or lemma
    bare = bare if bare.isdigit() else re.sub(r"#?\d+$", "", bare)  # a homograph's number
    lemmas = [part.strip() for part in bare.split("/") if part.strip()] or [bare]
    return lemmas + (bare.split("-")[:1] if upos in ("DET", "PRON") else [])


def plain_class(column: str) -> str:
    upos = column.strip().upper()
    return _CLASSES.get(upos, upos)


def plain_features(column: str) -> dict[str, str]:
    """Return a FEATS column in UD's values, without any that is undecided, as `AccDat` is."""
    given = {name.strip(): value.strip() for name, value in read_features(column).items()}
    feats = {name: _VALUES.get(name, {}).get(value, value) for name, value in given.items()}
    # Some give a pronoun in the genitive the case and number of the noun that it goes with.
    if feats.get("Poss") == "Yes" and feats.get("Person") == "3":
        return {"Case": "Gen"}
    return {
        name: value for name, value in feats.items() if re.fullmatch("[A-Z][a-z]+|[0-9]", value)
    }
