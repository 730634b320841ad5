import json

import pytest

import oefst

TEXT = "Hie sungon þone sang. He band hine, and wæs gebunden and eft unbunden. He lufode hine."


def test_attest_lists_a_class_with_prefixed_forms_tags_and_rivals():
    found = oefst.attest(TEXT, classes=["strong III"])
    forms = {attested.form: attested for attested in found.forms}
    assert {"sungon", "band", "gebunden"} <= set(forms) and "lufode" not in forms
    assert not forms["sungon"].rivals and not forms["sungon"].is_open
    band = next(r for r in map(json.loads, found.jsonl().splitlines()) if r["form"] == "band")
    assert (band["tags"], band["count"]) == (["VBDI"], 1)
    assert band["lines"][0][1:3] == ["He", "band"]


def test_attest_takes_lemmas_and_names_a_wrong_class():
    text = "he forbær hit and bær hit"
    assert {a.form for a in oefst.attest(text, ["beran"]).forms} == {"bær", "forbær"}
    assert {a.form for a in oefst.attest(text, ["beran"], derived=False).forms} == {"bær"}
    with pytest.raises(oefst.QueryError, match="did you mean strong III"):
        oefst.attest(text, classes=["strong IIII"])
