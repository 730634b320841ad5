"""`--lexicon`: a user's words beside the shipped ones."""

import subprocess
import sys

import pytest

import oefst
from oefst.user_lexicon.table import read_table
from tests.support import records, run

TABLE = """lemma\tlike\tgloss\tclass\tgender\tvariants
Wīglāfing\tstān\tson of Wiglaf
blorpian\tlufian\tto blorp\tverb\t\tblarpian
forblingan\tbindan\tto sparkle away
glæp\tdaeg\ta glap\tnoun\tm
sprōt\tfōt\ta sprout
hund\t\tgood boy
""".replace("daeg", "dæg")


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "mine.tsv"
    path.write_text(TABLE, "utf-8")
    return path


@pytest.fixture(scope="module")
def mine(table):
    return oefst.load(lexicon=table)


@pytest.mark.parametrize(
    ("query", "form"),
    [
        ("Wīglāfing+Prop+Sg+Gen", "Wīglāfinges"),
        ("blorpian+V+PstPtc", "geblorpod"),
        ("forblingan+V+Pst+Ind+3+Sg", "forblang"),
        ("forblingan+V+PstPtc", "forblungen"),
        ("glæp+N+Pl+Dat", "glapum"),
        ("sprōt+N+Pl+Nom", "sprēt"),
    ],
)
def test_a_word_goes_through_the_rules_in_both_directions(mine, query, form):
    assert mine.generate(query, guess=False)[0] == form
    best = mine.analyse(form)[0]
    assert (best.lemma, best.source) == (query.partition("+")[0], "lexicon")


def test_filters_and_listed_variants_are_read(mine):
    for form, lemma in (("forblong", "forblingan"), ("blarpode", "blorpian")):
        assert (mine.analyse(form)[0].lemma, mine.analyse(form)[0].source) == (lemma, "variant")


def test_a_known_lemma_gets_the_gloss_and_nothing_else_changes(mine, ang):
    assert mine.analyse("hundas")[0].gloss == "good boy" != ang.analyse("hundas")[0].gloss
    assert mine.english("good boy")[0].lemma == "hund"
    for word in ("cyninges", "ðæm", "hulpon", "sæcyningas"):
        assert mine.analyse(word) == ang.analyse(word)


def test_the_tagger_keeps_its_model(mine, ang, table):
    assert mine.model_path == ang.model_path
    done = run("tag", "--lexicon", table, "--format", "jsonl", "-j", 2, stdin="Se cyning blorpode.")
    assert records(done)[0]["tokens"][2]["gloss"] == "to blorp"


def test_a_later_run_compiles_nothing(mine, table):
    code = f"import oefst, sys; oefst.load(lexicon={str(table)!r}); print('pyfoma' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


@pytest.mark.parametrize(
    "content",
    [
        "\ufeffLemma;Like;Gloss\r\nþæp;dæg;a, b\r\n;;\r\n".encode(),
        'sep=,\ngloss,lemma,like,notes\n"a, b",þæp,dæg,mine\n'.encode("cp1252"),
        'My words\t\t\nlemma\tlike\tgloss\n þæp \tdæg\t"a,\nb"\n'.encode("utf-16"),
        "# no heading\rþæp\tdæg\ta, b".encode(),
    ],
)
def test_the_table_is_read_as_spreadsheets_save_it(tmp_path, content):
    (tmp_path / "a.csv").write_bytes(content)
    assert [row[1:4] for row in read_table(tmp_path / "a.csv")] == [("þæp", "dæg", "a, b")]


def test_every_bad_row_is_named(tmp_path):
    rows = ["blorp\tstaan\tx", "blorp\t\tx", "blorp\tlufian\tx", "a b\tstān", "blorp\tstān\t\tverb"]
    (tmp_path / "a.tsv").write_text("lemma\tlike\tgloss\tclass\n" + "\n".join(rows), "utf-8")
    done = run("analyse", "--lexicon", "a.tsv", "stan", cwd=tmp_path)
    causes = [
        "did you mean stān",
        "a new word",
        "cannot inflect like",
        "not one word",
        "is no verb",
    ]
    assert done.returncode == 1 and not done.stdout
    for number, (line, cause) in enumerate(zip(done.stderr.splitlines(), causes, strict=True), 2):
        assert line.startswith(f"a.tsv:{number}: ") and cause in line


def test_a_users_own_grammar_takes_words_too(toy_folder):
    run("compile", toy_folder)
    (toy_folder / "a.tsv").write_text("gōs\tfōt\tgoose\n", "utf-8")
    analyser = oefst.load(toy_folder / "fst" / "toy.fst", lexicon=toy_folder / "a.tsv")
    assert analyser.generate("gōs+N+Pl", guess=False)[0] == "gēs"


def test_the_shell_has_them_until_the_grammar_changes(toy_folder, tmp_path):
    (tmp_path / "mine.tsv").write_text("lemma\tlike\tgloss\nbāt\tstān\tboat\n", "utf-8")
    assert run("compile", toy_folder).returncode == 0
    commands = "up batum\ndown bāt+N+Pl+Dat\ndisable NasalO\nup batum"
    done = run("shell", toy_folder, "--lexicon", tmp_path / "mine.tsv", stdin=commands)
    assert done.stdout.count("boat") == 1 and "bātum" in done.stdout
    assert "--lexicon's words are left out" in done.stderr
