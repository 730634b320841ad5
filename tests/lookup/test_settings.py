"""A grammar's settings are checked, typed, stored and obeyed."""

import pytest

import oefst
from oefst.lookup import storage
from oefst.lookup.lexemes import Lexeme, LexemeTable
from tests.support import compile_folder, compile_texts

LEXC = "Multichar_Symbols +N\nLEXICON Root\nstone+N:stone # ;\n"


def compiled_with(folder, settings):
    (folder / "tags.toml").write_text(settings, "utf-8")
    return compile_texts(folder, LEXC)


def test_a_tuned_number_is_obeyed_and_stored(tmp_path):
    analyser = compiled_with(tmp_path, "[edits]\ncost = 2.5\n")
    stored = oefst.Analyser(storage.from_bytes(storage.to_bytes(analyser.morphology), ""))
    assert [(x.source, x.weight) for x in stored.analyse("stonx")] == [("edit", 2.5)]
    assert compiled_with(tmp_path, "[edits]\nletters_for_one = 6\n").analyse("stonx") == []


def test_a_released_name_of_a_setting_is_still_read(tmp_path):
    settings = '[readings]\ndearest_spelling = 7\n[corpus_tags.mine]\na = "b"\n'
    assert compiled_with(tmp_path, settings).morphology.tagset.settings.readings.max_spelling == 7


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("cost = -1", "cost must be a number from 0 to 100"),
        ("cost = nan", "cost must be a number from 0 to 100"),
        ("max_letters = 2.5", "max_letters must be a whole number"),
        ("cots = 1", r"unknown setting cots \(did you mean cost"),
    ],
)
def test_a_bad_setting_is_refused_with_its_line(tmp_path, line, cause):
    with pytest.raises(oefst.GrammarError, match=f"tags.toml:2: {cause}"):
        compiled_with(tmp_path, f"[edits]\n{line}\n")


@pytest.mark.parametrize("value", [0, 100])
def test_any_allowed_number_gives_an_answer(toy_folder, ang, value):
    defaults = ang.morphology.tagset.settings
    for table in ("readings", "compounds", "edits", "guesses"):
        numbers = getattr(defaults, table)._asdict().items()
        lines = [f"{name} = {value}" for name, x in numbers if not isinstance(x, bool)]
        (toy_folder / "tags.toml").write_text("\n".join([f"[{table}]", *lines]), "utf-8")
        analyser = compile_folder(toy_folder)
        assert analyser.analyse("stānas")[0].lemma == "stān"
        assert all(analyser.analyse(word) is not None for word in ("Stonfot", "x", "monnann"))


def test_every_lexeme_is_found_across_the_pages_of_its_table():
    lexemes = [Lexeme(f"w{n // 40}", f"+T{n}", gloss="g" * (n % 90)) for n in range(400)]
    table = LexemeTable.of(lexemes)
    for lemma in ("", "w", "w0", "w1", "w5", "w9", "w90", "x"):
        assert set(table.named(lemma)) == {x for x in lexemes if x.lemma == lemma}
    assert LexemeTable.of([]).named("w") == []
