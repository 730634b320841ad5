"""The rules of agreement, as weights on the readings from which the network teaches itself.

A treebank is too small to show them for every cell, and has slips against them. They are weights
and not bans, so a sentence that breaks one keeps its reading if its forms leave no other.
"""

from collections.abc import Sequence
from typing import NamedTuple

import torch
from torch import Tensor

_MODIFIERS = ("DET", "ADJ", "NUM")
_IN_A_PHRASE = (*_MODIFIERS, "NOUN", "PROPN")
_ROUNDS = 3  # agreement reaches so many words
_REACH = 10  # of a subject pronoun
_SURE = 0.7
_DISAGREEING = 3.0
_GENITIVE_BETWEEN = 1.5
_NOUNS_IN_A_ROW = 0.7
_OTHER_PERSON = 3.0
_NO_SUBJECT = 1.5
_SUBJECTS = [(person, number) for person in "123" for number in ("Sing", "Plur")]


class Cell(NamedTuple):
    """As much of a reading as agreement turns on."""

    upos: str
    case: str
    number: str
    gender: str
    person: str
    mood: str

    @classmethod
    def of(cls, upos: str, feats: dict[str, str]) -> "Cell":
        values = (feats.get(name, "") for name in ("Case", "Number", "Gender", "Person", "Mood"))
        case, number, gender, person, mood = values
        is_participle = feats.get("VerbForm") == "Part"
        kind = "ADJ" if is_participle and case else "VERB" if upos == "AUX" else upos
        kind = kind if case or mood else "OTHER"
        return cls(kind, case.replace("Ins", "Dat"), number, gender, person, mood)


def _agree(one: Cell, other: Cell) -> bool:
    pairs = ((one.case, other.case), (one.number, other.number), (one.gender, other.gender))
    return all(a == b or not (a and b) for a, b in pairs)


def _cost(before: Cell, after: Cell) -> float:
    if before.upos in ("NOUN", "PROPN") and after.upos in ("PROPN", "NOUN", "ADJ"):
        is_joined = "Gen" in (before.case, after.case) or _agree(before, after)
        return 0.0 if is_joined else _NOUNS_IN_A_ROW
    if before.upos not in _MODIFIERS or after.upos not in _IN_A_PHRASE or _agree(before, after):
        return 0.0
    if after.case == "Gen" and before.case != "Gen" and after.upos != "DET":
        return _GENITIVE_BETWEEN
    return _DISAGREEING if before.upos == "DET" else _DISAGREEING / 2


class Agreement:
    def __init__(self, cells: Sequence[Cell]) -> None:
        kinds = sorted(set(cells))
        self._kind = torch.tensor([kinds.index(cell) for cell in cells])
        self._odds = torch.tensor([[-_cost(a, b) for b in kinds] for a in kinds]).exp()
        self._is_finite = torch.tensor([bool(x.mood) for x in kinds]).float()
        self._is_nominative = torch.tensor([x.case == "Nom" for x in kinds]).float()
        self._is_speaker = torch.tensor([bool(x.mood) and x.person == "1" for x in kinds]).float()
        self._is_subject = torch.tensor(
            [
                [(x.upos, x.case, x.person, x.number) == ("PRON", "Nom", *y) for y in _SUBJECTS]
                for x in kinds
            ]
        ).float()
        self._misfits = torch.tensor(
            [
                [bool(x.mood) and (x.number != n or x.person not in ("", p)) for x in kinds]
                for p, n in _SUBJECTS
            ]
        ).float()

    def _of_subjects(self, shares: Tensor, sentence: Tensor) -> Tensor:
        """A verb agrees with the pronoun before it, or else with the one just after."""
        subjects, here = shares @ self._is_subject, torch.arange(len(shares))
        is_event = (shares @ self._is_nominative > _SURE) | (shares @ self._is_finite > _SURE)
        last = torch.where(is_event, here, 0).cummax(0).values.roll(1)
        is_near = (sentence[last] == sentence) & (last < here) & (here - last <= _REACH)
        before = subjects[last] * is_near[:, None]
        after = subjects.roll(-1, 0) * (sentence.roll(-1) == sentence)[:, None]
        subject = torch.where(before.sum(1, keepdim=True) > _SURE, before, after)
        speakers = torch.zeros(len(shares)).index_add(0, sentence, subjects[:, 0])[sentence]
        unspoken = (speakers < _SURE)[:, None] * self._is_speaker
        return (
            -_OTHER_PERSON * (subject * (subject > _SURE)) @ self._misfits - _NO_SUBJECT * unspoken
        )

    def weights(self, shares: Tensor, cells: Tensor, owner: Tensor, sentence: Tensor) -> Tensor:
        """What to add to the logarithm of each reading's share. `owner` gives its token."""
        kind = self._kind[cells]
        own = torch.zeros(len(sentence), len(self._odds)).index_put((owner, kind), shares, True)
        onward = backward = torch.ones_like(own)
        is_first, is_last = ((sentence.roll(by) != sentence)[:, None] for by in (1, -1))
        for _ in range(_ROUNDS):
            onward = (_shares(own * onward) @ self._odds).roll(1, 0).masked_fill(is_first, 1)
            backward = (_shares(own * backward) @ self._odds.T).roll(-1, 0).masked_fill(is_last, 1)
        return ((onward * backward).log() + self._of_subjects(own, sentence))[owner, kind]


def _shares(odds: Tensor) -> Tensor:
    return odds / odds.sum(1, keepdim=True)
