"""This module finds the readings that a user's annotation leaves open to a token."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from oefst.lookup.lexemes import Lexeme
from oefst.lookup.storage import Morphology
from oefst.lookup.tagset import WORD_CLASS, Tagset, tags_in
from oefst.text.tagged import USER, Candidate, Cohort, read_features
from oefst.text.tokens import Given


def _narrowed(readings: Sequence[Candidate], test: Callable[[Candidate], bool]) -> list[Candidate]:
    """Return the readings that pass the test, or all of them if none does."""
    return list(filter(test, readings)) or list(readings)


def _word_class(upos: str, tagset: Tagset) -> list[str]:
    return tagset.tags_for(upos, {})


def _has_class(reading: Candidate, upos: str, tagset: Tagset) -> bool:
    """Tell whether a reading has a part of speech. An auxiliary is a verb to the grammar."""
    if upos in ("", reading.upos):
        return True
    word_class = _word_class(upos, tagset)
    return bool(word_class) and tags_in(reading.tags)[:1] == word_class


def _fitting_readings(cohort: Cohort, given: Given, morphology: Morphology) -> list[Candidate]:
    """Return the cohort's readings that best fit an annotation, or none if all contradict it."""
    key, tagset = morphology.alphabet.key, morphology.tagset
    readings = [x for x in cohort.readings if _has_class(x, given.upos, tagset)]
    if given.lemma:
        exact = [x for x in readings if x.lemma == given.lemma]
        # Treebanks seldom mark length.
        is_marked = morphology.alphabet.marks_length(given.lemma)
        renamed = {lexeme for _, lexeme in morphology.lexemes.formerly(given.lemma)}
        readings = (
            exact
            or [x for x in readings if key(x.lemma) == key(given.lemma) and not is_marked]
            or [x for x in readings if x.lexeme in renamed]
        )
    feats = {n: v for n, v in read_features(given.features).items() if n in tagset.features}
    readings = [
        x
        for x in readings
        if all(x.feats.get(n, v) in v.split(",") or n not in x.feats for n, v in feats.items())
    ]
    readings = _narrowed(readings, lambda x: x.upos == given.upos)
    readings = _narrowed(readings, lambda x: x.feats == feats != {})
    readings = _narrowed(readings, lambda x: feats.keys() <= x.feats.keys())
    if given.homograph or given.tags:  # a row with our tags has the number, if there is one
        readings = _narrowed(readings, lambda x: x.lexeme.homograph == given.homograph)
    return _narrowed(readings, lambda x: x.tags == given.tags)


def has_current_tags(given: Given, tagset: Tagset) -> bool:
    """Tell whether a row has tags that are not left over from a reading which was then changed."""
    tags, feats = tags_in(given.tags), read_features(given.features)
    return bool(
        tags
        and tags[:1] == (_word_class(given.upos, tagset) or tags[:1])
        and (not feats or tagset.feats(tags) == {n: feats[n] for n in tagset.features & {*feats}})
    )


def _given_tags(given: Given, tagset: Tagset) -> list[str]:
    if has_current_tags(given, tagset):
        return tags_in(given.tags)
    return tagset.tags_for(given.upos, read_features(given.features))


def _new_lexeme(lemma: str, tag_by_category: Mapping[str, str], morphology: Morphology) -> Lexeme:
    """Make a lexeme with the kinds of tag that others of its word class have in all their forms."""
    inherent_tags = ""
    if word_class := tag_by_category.get(WORD_CLASS):
        peers = (x.tags for x in morphology.lexemes if tags_in(x.tags)[:1] == [word_class])
        categories = map(morphology.tagset.category, tags_in(next(peers, "")))
        inherent_tags = "".join(tag_by_category.get(category, "") for category in categories)
    # A word that has since been given another gender or class keeps its gloss.
    renamed = morphology.lexemes.formerly(lemma)
    glosses = (lexeme.gloss for name, lexeme in renamed if name.endswith(inherent_tags or "+"))
    return Lexeme(lemma, inherent_tags, gloss=next(glosses, ""))


def reading_from_annotation(cohort: Cohort, given: Given, morphology: Morphology) -> Candidate:
    """Build the reading that an annotation gives, with what the lexicon says of its lemma."""
    tagset, best = morphology.tagset, cohort.readings[0]
    lemma = given.lemma or best.lemma
    known = sorted(morphology.lexemes.named(lemma), key=lambda lexeme: lexeme.prior)
    known += [reading.lexeme for reading in cohort.readings if reading.lemma == lemma]
    known += [lexeme for _, lexeme in morphology.lexemes.formerly(lemma)]
    tags = _given_tags(given, tagset)
    if not given.upos and not tags_in(given.tags):
        tags = tags_in(known[0].tags if known else best.tags)[:1] + tags
    chosen = {tagset.category(tag): tag for tag in tags}
    for lexeme in known:
        if (
            given.homograph in (0, lexeme.homograph)
            and all(chosen.get(tagset.category(tag), tag) == tag for tag in tags_in(lexeme.tags))
            and (WORD_CLASS in chosen or not lexeme.tags)
        ):
            break
    else:
        lexeme = _new_lexeme(lemma, chosen, morphology)
    text = lexeme.tags + "".join(tag for tag in tags if tag not in tags_in(lexeme.tags))
    features = "|".join(map("=".join, tagset.feats(tags_in(text)).items()))
    source = "foreign" if "Foreign=Yes" in given.features else USER
    return Candidate(lexeme, text, tagset.upos(tags_in(text)), features, best.weight, source)


def annotated_readings(
    cohort: Cohort, given: Given, morphology: Morphology
) -> list[tuple[Candidate, Candidate]]:
    """Return each reading that fits an annotation: as the model knows it, and as annotated."""
    readings = _fitting_readings(cohort, given, morphology) or [
        reading_from_annotation(cohort, given, morphology)
    ]
    pairs = []
    for reading in readings:
        lexeme = reading.lexeme
        lexeme = replace(
            lexeme, lemma=given.lemma or lexeme.lemma, gloss=given.gloss or lexeme.gloss
        )
        upos, features = given.upos or reading.upos, given.features or reading.features
        pairs.append((reading, reading._replace(lexeme=lexeme, upos=upos, features=features)))
    return pairs
