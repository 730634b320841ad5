"""This module writes labels in a sheet's short notation, and interprets corrections in it."""

import re
import unicodedata
from collections.abc import Sequence

from build.labelling.labels import NO_LABEL, has_tags, lemma_of, tags_of

_WORD_CLASSES = "N Prop A V Adv Pron Det Num Prep Conj Interj Pcle".split()
_GENDERS = {"m": "Masc", "f": "Fem", "n": "Neut"}
_INFLECTION = """Neg Pass Inf InflInf Prs Pst Ind Sbjv Imp PrsPtc PstPtc Cmp Sup Weak Strong 1 2 3
    Sg Du Pl Nom Acc Gen Dat Ins""".split()
_TAGS = {
    **{name: f"+{name}" for name in _WORD_CLASSES},
    **{short: f"+{name}" for short, name in _GENDERS.items()},
    **{name.lower(): f"+{name}" for name in _INFLECTION},
}
_SHORT = {tag: short for short, tag in _TAGS.items()}
_CASES_AND_NUMBERS = {"+Nom", "+Acc", "+Gen", "+Dat", "+Ins", "+Sg", "+Pl"}
_HOMOGRAPH = re.compile(r"\+Hom(\d+)")
_NOT_OFFERED = "!"
_MAX_SUGGESTIONS = 14  # the readings of a lemma that an error lists


def short_form(label: str) -> str:
    """Write `mǣg+Hom2+N+Masc+Sg+Dat` as `mǣg#2 N.m.sg.dat`."""
    if not (tags := [_SHORT[tag] for tag in tags_of(label) if tag in _SHORT]):
        return NO_LABEL
    number = _HOMOGRAPH.search(label)
    homograph = f"#{number[1]}" if number else ""
    return f"{lemma_of(label)}{homograph} {'.'.join(tags)}"


def _loose_spelling(lemma: str) -> str:
    """Level a lemma's case, macrons, hyphens, doubled letters, ð and þ, and ie, y and i."""
    letters = unicodedata.normalize("NFD", lemma.lower().replace("ð", "þ")).replace("\u0304", "")
    return re.sub(r"(.)\1", r"\1", re.sub("ie|y", "i", letters).replace("-", ""))


def _read_tags(text: str) -> list[str]:
    if unknown := [short for short in text.split(".") if short not in _TAGS]:
        raise ValueError(f"there is no tag {unknown[0]}")
    return [_TAGS[short] for short in text.split(".")]


def _with_lemma(lemma: str, offered: Sequence[str], is_exact: bool) -> list[str]:
    """Return the offered labels with this lemma, or else, unless `is_exact`, with a similar one."""
    names = {label: short_form(label).split()[0] for label in offered}
    exact = [x for x, name in names.items() if lemma in (lemma_of(x), name, f"{name}#0")]
    if exact or is_exact:
        return exact
    return [x for x in offered if _loose_spelling(lemma_of(x)) == _loose_spelling(lemma)]


def _keeps_the_rest(label: str, current: str, wanted: Sequence[str]) -> bool:
    """Tell whether a label's case and number are the current ones, or were asked for."""
    return _CASES_AND_NUMBERS.intersection(tags_of(label)) <= {*tags_of(current), *wanted}


def corrected(correction: str, current: str, offered: Sequence[str]) -> str:
    """Return the label that a correction such as `acc` or `tō Adv` means.

    It is the offered reading that has the given tags and is most like the current one. A final
    `!` gives a reading that the grammar lacks. Raises ValueError if no reading fits.
    """
    if correction == NO_LABEL:
        return NO_LABEL
    *given, last = correction.removesuffix(_NOT_OFFERED).split() or [""]
    if len(given) > 1:
        raise ValueError("write a lemma and then its tags, which full stops join")
    wanted = _read_tags(last)
    names_class = _SHORT[wanted[0]] in _WORD_CLASSES
    shown = short_form(current).split()[0]
    current_lemma = shown if "#" in shown else f"{shown}#0"
    lemma = given[0] if given else current_lemma
    labels = _with_lemma(lemma, offered, correction.endswith(_NOT_OFFERED))
    if not names_class:
        labels = [x for x in labels if tags_of(x)[:1] == tags_of(current)[:1]]
    kept = labels if names_class else [x for x in labels if _keeps_the_rest(x, current, wanted)]
    if fitting := [x for x in kept if has_tags(x, wanted)]:
        # A whole new reading has no tags to spare, and a changed one keeps all that it can.
        target = set(wanted if names_class else tags_of(current))
        return min(fitting, key=lambda x: len(target ^ set(tags_of(x))))
    if correction.endswith(_NOT_OFFERED) and given and names_class:
        return lemma.partition("#")[0] + "".join(wanted)
    others = list(dict.fromkeys(short_form(x).partition(".")[0] for x in offered))
    suggestions = [short_form(label) for label in labels[:_MAX_SUGGESTIONS]]
    raise ValueError(f"not offered; it has {', '.join(suggestions or others)}")
