import re

import pytest

import oefst
from tests.support import run


@pytest.mark.parametrize("lemma", ["cyning", "helpan", "fōt", "gōd+A", "þes"])
def test_a_pattern_matches_every_form_with_and_without_marks(ang, lemma):
    pattern = re.compile(oefst.pattern(lemma, cost=2.5))
    for form in ang.spellings(lemma, 2.5):
        assert pattern.fullmatch(form.lower())
        assert pattern.fullmatch(form.lower().translate(str.maketrans("āǣēīōūȳþ", "aæeiouyð")))
    assert not pattern.search("stānas and wordum")


def test_a_pattern_is_compact_and_has_a_cql_form(ang):
    pattern = oefst.pattern("cyning")
    assert [m[0] for m in re.finditer(pattern, "cyningc, kyninge, cynn")] == ["cyningc", "kyninge"]
    assert len(pattern) < len("|".join(ang.spellings("cyning", 4))) / 2
    assert re.fullmatch(r'\[word="[^"]+"%c\]\n', run("pattern", "stān", "--cql").stdout)
