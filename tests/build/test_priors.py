"""Counting the priors again changes the priors and nothing else."""

from collections import Counter

from build.counting.priors import counted_names, estimate_priors, with_priors, word_of
from build.sources.corpora import LemmatisedWord

STEMS = """LEXICON Nouns
! a comment with prior: 1.0
sǣ+N+Masc:sǣ N_SǢ "gloss: sea | prior: 9.0 | id: 1" ;
sǣ+N+Masc+Var:sē N_SǢ "weight: 1.5" ;
sǣ+N+Fem:sǣ N_Ǣ "gloss: sea | prior: 9.0" ;
rȳht+N:rȳht N_STĀN "gloss: scrub | prior: 11.0" ; ! fixed
"""


def test_only_the_priors_that_are_not_fixed_change():
    sea, scrub = ("sǣ", "+N", 0, "sea"), ("rȳht", "+N", 0, "scrub")
    words = {"sǣ+N+Masc": sea, "sǣ+N+Fem": sea, "rȳht+N": scrub}
    assert counted_names(STEMS) == ["sǣ+N+Masc", "sǣ+N+Fem"]
    expected = STEMS.replace("9.0 |", "3.2 |").replace("9.0", "4.2")
    assert with_priors(STEMS, words, {sea: 3.24, scrub: 1.0}) == expected


def test_a_word_that_texts_have_more_often_gets_the_lower_prior(toy):
    stone, foot = (word_of(toy.analyse(form)[0].lexeme) for form in ("stān", "fōt"))
    counts = {"and": 1000, "stānas": 2, "fēt": 50}
    words = Counter({LemmatisedWord(form, ""): count for form, count in counts.items()})
    priors = estimate_priors(toy, {stone: 3, foot: 3}, words, {})
    assert priors[foot] < priors[stone]


def test_a_form_goes_to_the_word_that_our_corpus_labels_it_with(toy):
    stone, foot = (word_of(toy.analyse(form)[0].lexeme) for form in ("stān", "fōt"))
    words = Counter({LemmatisedWord("and", ""): 1000, LemmatisedWord("fēt", ""): 50})
    uses = {toy.morphology.alphabet.key("fēt"): Counter({stone: 9})}
    priors = estimate_priors(toy, {stone: 3, foot: 3}, words, uses)
    assert priors[stone] < priors[foot]
