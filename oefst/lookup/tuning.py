"""This module has the tuned numbers of analysis, with a class for each table that sets them.

A *cost* is a part of a reading's weight, and a *spelling* the cost of the filters on its path.
Lower is likelier, and a difference of 1 is a factor of e.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from oefst.lookup.schema import Amount, Count, Strings


class Readings(NamedTuple):
    """`[readings]` says how far to search for a known word, and which of its readings to keep."""

    plain_spelling: Amount = 2.5
    plausible_spelling: Amount = 3.0
    """A word that is spelt so well needs no other explanation."""
    usual_spelling: Amount = 5.5
    """The bound of the first search."""
    odd_spelling: Amount = 8.5
    """The bound of the second search, for a word whose readings all exceed `unlikely_weight`."""
    unlikely_weight: Amount = 13.0
    max_spelling: float = 12.0
    """The bound of the widest search, made if no compound is `likely_compound`; at most 12."""
    likely_compound: Amount = 17.0
    short_word: Count = 5
    """A word of so few letters gets the second search if its best reading is over `rare_weight`,
    and keeps what comes within `odd_margin` of that. The commonest words are short."""
    rare_weight: Amount = 8.0
    odd_margin: Amount = 1.5
    spelling_a_letter: float = 0.0
    """If set, a spelling may cost only this for each letter after the `free_letters`."""
    free_letters: Count = 3
    margin: Amount = 6.5
    """A reading that is not standard is dropped if it is further behind the best."""
    variant_margin: float = 6.5
    """How far behind the best a lemma's first reading may be, if it needs a filter."""
    standard_margin: float = math.inf
    """The same margin, for a reading whose standard form lacks only length marks."""
    unlisted_prior: Amount = 7.0
    """The prior of a lemma that has none, in a grammar that gives them."""
    edits: bool = True
    cautious_guesses: bool = False
    """Whether a guess must be a whole word, whose lemma has no ending that the word lacks."""
    guess_evidence: float = 0.0
    """If set, a guess needs so many letters of affixes, most of them in the ending."""


class Compounds(NamedTuple):
    """`[compounds]` weighs the ways to split a word that the lexicon lacks."""

    min_weight: Amount = 13.0
    """No compound weighs less, so none is sought beside a known word that is likely enough."""
    max_weight: Amount = 23.0
    margin: Amount = 1.5
    """How much less likely than a known word a compound may be."""
    max_first_members: Count = 3
    max_first_spelling: Amount = 4.5
    max_first_weight: Amount = 10.0
    max_spelling: Amount = 6.5
    min_last_letters: Count = 2
    short_member: Count = 3
    """A word of so few letters turns up inside others by chance. Each letter fewer costs more."""
    short_member_cost: Amount = 1.5
    prior_share: Amount = 0.6
    """A rare word is less rare as a member of a compound than by itself."""


class Edits(NamedTuple):
    """`[edits]` says when to search by Levenshtein distance."""

    cost: Amount = 9.0
    plausible_spelling: Amount = 9.0
    """A word that has a reading spelt so well is not edited."""
    letters_for_one: Count = 4
    """In a shorter word, an edit would fit almost anything."""
    letters_for_two: Count = 9
    max_letters: Count = 40


class Guesses(NamedTuple):
    """`[guesses]` weighs the readings that are guessed from a word's ending."""

    word_cost: Amount = 21.0
    name_cost: Amount = 12.0
    letter_saving: Amount = 1.2
    """What each letter of a known affix takes off those costs."""
    evident_spelling: Amount = 1.0
    """The most that the affixes' spelling may cost, where a guess needs evidence."""
    max_prefix_letters: Count = 12
    max_ending_letters: Count = 12
    min_stem_letters: Count = 2
    unlike_a_name: Amount = 10.0
    """A word with a capital may be a name, unless it has a reading as likely as this."""
    known_letters: Count = 6
    """A word so long, whose spelling costs no more than `known_spelling`, comes before any guess
    at a name by `name_margin`."""
    known_spelling: Amount = 9.0
    name_margin: Amount = 1.5


class Enclitic(NamedTuple):
    """`[enclitics.PRONOUN]` describes a pronoun that may be written as one word with its verb."""

    after: Strings = ()
    endings: Mapping[str, str] = {}
    """The endings of such a word, each with the verb's own."""
    cost: Amount = 1.5


class EarlySpelling(NamedTuple):
    """`[early]` in `alphabet.toml` describes the spelling of the oldest texts."""

    period: str | None = None
    habits: Strings = ()
    """The filters that are the rule in those texts, and keep only `habit_share` of their cost."""
    digraphs: Mapping[str, Strings] = {}
    habit_share: Amount = 0.15
    max_spelling: Amount = 9.5
    cost_with_digraph: Amount = 2.0
    cost_without_digraph: Amount = 6.0
    min_letters: Count = 6
    """A shorter word with a digraph is as likely to be Latin."""


class VowelCosts(NamedTuple):
    """`[vowel_costs]` in `alphabet.toml` weighs how a word differs from a form with its key."""

    mark_on_short_vowel: Amount = 8.0
    mark_withheld: Amount = 3.0
    """The word lacks a length mark, though it has one elsewhere."""
    unmarked: Amount = 0.2
    """It has no length marks at all, as most manuscripts have none."""
    other_vowel: Amount = 1.0
    other_marked_vowel: Amount = 3.0
    no_capital: Amount = 2.0
    wrong_dot: Amount = 8.0
    """The form would have other dots on its palatals, in a text that dots them all."""
