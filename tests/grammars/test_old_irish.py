"""Old Irish verbs, held to the tables of Fransen (2019) and to the commonest strong verbs."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import oefst
from oefst.compiler.sources.files import SourceFile
from oefst.compiler.sources.paradigm_files import read_expectations
from tests.support import DATA, run

SGA = oefst.load("sga")
VERBS = sorted(x.lemma for x in SGA.morphology.lexemes if x.tags == "+V" and "*" not in x.lemma)

# The doublets that Green gives for one of the two verbs, and the grammar for both
DOUBLETS = {
    "léices", "léicfithe", "·léicfithe", "mairbfide", "marbfaide", "·mairbfide", "·marbfaide",
    *(dot + form for dot in ("", "·") for form in ("mairbfedar", "marbfadar")),
    *(dot + form for dot in ("", "·") for form in ("mairbfetar", "marbfatar")),
}  # fmt: skip


def cells(word, **options):
    return [(a.lemma, frozenset(a.tags.split("+")[1:])) for a in SGA.analyse(word, **options)]


def cell(query):
    lemma, *tags = query.split("+")
    return lemma, frozenset(tags)


def test_greens_paradigms_cell_by_cell_in_both_directions():
    expectations = list(read_expectations(SourceFile.read(DATA / "green.txt")))
    assert len(expectations) > 200
    for expected in expectations:
        wanted = cell(expected.query)
        forms = {f.form for f in SGA.forms(expected.query) if cell(f.lemma + f.tags) == wanted}
        assert expected.forms <= forms <= expected.forms | DOUBLETS, expected.place
        for form in expected.forms:
            assert wanted in cells(form, strict=True), expected.place


def table_5_2():
    lines = (DATA / "tain-bo-fraich.tsv").read_text("utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]


@pytest.mark.parametrize(("form", "query"), table_5_2())
def test_the_weak_verbs_of_tain_bo_fraich(form, query):
    assert cell(query) in cells(form, guess=False)


def test_the_lexicon_has_fransens_verbs_and_more():
    assert len({cell(query)[0] for _, query in table_5_2()}) == 27
    assert len(VERBS) >= 490


@pytest.mark.parametrize("lemma", VERBS)
def test_a_lemma_is_its_own_third_singular_present(lemma):
    assert lemma in SGA.generate(f"{lemma}+V+Prs+Ind+3+Sg", guess=False)


def test_table_4_2_has_the_possible_parses_and_no_others():
    possible = {
        "+3+Sg+Emph3SgM",
        "+3+Sg+Emph3SgN",
        "+Obj3SgM+3+Sg+Emph3SgM",
        "+Obj3SgM+3+Sg+Emph3SgN",
        "+Obj3SgN+3+Sg+Emph3SgM",
        "+Obj3SgN+3+Sg+Emph3SgN",
        "+Obj3SgM+2+Sg+Emph3SgM",
        "+Obj3SgN+2+Sg+Emph3SgN",
    }
    expected = {cell(f"léicid+V+Neg+Prs+Ind+Cnj{tags}") for tags in possible}
    assert set(cells("níléicisem", strict=True)) == expected
    assert {c for c in cells("níléicisem") if c[1] >= {"Prs", "Ind"}} == expected


def test_the_dependencies_of_a_long_complex_hold():
    assert cells("nondobmarbusa") == [cell("marbaid+V+No+Rel+Nas+Obj2Pl+Prs+Ind+1+Sg+Cnj+Emph1Sg")]
    assert {"Obj2Pl", "Emph2Pl"} <= cells("nondobmarbusi")[0][1]


@pytest.mark.parametrize(
    "word",
    [
        "nondobmarbuni",  # the particle agrees with nothing
        "no·teilcinn",  # no before a compound
        "nom·marbmai",  # an absolute ending after no
        "no·léicet",  # no has no purpose
        "as·marba",  # the preverb is not this verb's
        "ad·léici",
        "do·teilci",  # a preverb before the prototonic
        "nom·cara",  # the pronoun lenites
        "nos·marbthair",
        "nos·marbthar",  # a passive with a pronoun of the third person
        "marbthus-som",  # a suffixed pronoun and a particle
        "níro·reilic",
    ],
)
def test_impossible_complexes_have_no_reading(word):
    assert cells(word, strict=True) == []


@pytest.mark.parametrize("separator", ["·", "-", "", " ", ":"])
def test_a_complex_is_read_however_its_parts_are_joined(separator):
    for parts in (("dos", "léici"), ("ní", "teilcet"), ("ro", "charus")):
        assert cells(separator.join(parts), strict=True) == cells("·".join(parts), strict=True)
        assert cells(separator.join(parts))


def test_the_parts_are_read_as_words_of_their_own():
    assert cells("ro")[0] == cell("ro+Pcle+Aug")
    assert cell("do+Pvb+Obj1Sg") in cells("dom")
    assert cells("charus", strict=True) == [cell("caraid+V+Len+Pst+Ind+1+Sg+Cnj")]
    assert cell("fo·fera+V+Pst+Ind+3+Sg+Deut") in cells("fer")


@pytest.mark.parametrize(
    ("query", "form"),
    [
        ("do·léici+V+Neg+Pst+Ind+3+Pl", "ní·teilciset"),
        ("do·léici+V+Aug+Pst+Ind+3+Sg", "do·reilic"),
        ("caraid+V+Neg+Aug+Pst+Ind+3+Sg", "ní·rochar"),
        ("ad·ella+V+Fut+Ind+1+Pl+Prot", "·aidlibem"),
        ("léicid+V+Rel+Prs+Ind+1+Sg", "no·léicim"),
        ("imm·ráidi+V+Rel+Len+Prs+Ind+3+Sg", "imma·ráidi"),
        ("íadaid+V+Co+Prs+Ind+3+Sg", "co·n-íada"),
        ("do·léici+V+Imp+2+Sg+Obj1Sg", "dom·léic"),
        ("is+V+Neg+Prs+Ind+3+Pl", "nítat"),
        ("at·tá+V+Neg+Prs+Ind+3+Sg", "ní·fil"),
        ("at·tá+V+Aug+Pst+Ind+3+Sg", "ro·boí"),
        ("at·tá+V+No+Obj1Sg+Prs+Ind+3+Sg", "nom·thá"),
    ],
)
def test_complexes(query, form):
    assert form in SGA.generate(query)


def test_a_paradigm_leaves_out_the_clitics_unless_they_are_asked_for():
    assert SGA.generate("marbaid+V+Prs+Ind+2+Sg") == ["marbai", "·marbai"]
    assert SGA.generate("marbaid+V+Co+Imp", guess=False) == []
    assert len(SGA.paradigm("marbaid")[0].forms) < 250
    assert all(form.form.startswith(("ní·", "ná·")) for form in SGA.forms("marbaid+V+Neg"))


@given(
    st.sampled_from([verb for verb in VERBS if verb != "is"]),
    st.sampled_from(["", "+Neg", "+Co", "+Aug"]),
    st.sampled_from(["", "+Obj1Sg", "+Obj3SgM", "+Obj3Pl"]),
    st.sampled_from(["", "+Emph1Sg", "+Emph3Pl"]),
    st.randoms(),
)
def test_every_generated_complex_analyses_back(verb, particle, pronoun, emphasis, random):
    forms = SGA.forms(f"{verb}+V{particle}{pronoun}{emphasis}", guess=False)
    assert forms
    for form in random.sample(forms, min(len(forms), 10)):
        assert not set(form.form) & set("ˈʲə†^=")
        assert cell(form.lemma + form.tags) in cells(form.form, strict=True)


def test_relaxed_spellings_come_through_named_filters():
    best = SGA.analyse("lécit")[0]
    assert (best.lemma, best.source) == ("léicid", "variant")
    assert [change.filter.name for change in best.explain().changes] == ["GlideOmitted"]
    assert SGA.analyse("lécit", strict=True) == []


@pytest.mark.parametrize(
    ("word", "query"),
    [
        ("cóemsaimmi", "cóemaid+V+Pst+Ind+1+Pl+Abs"),
        ("nom·chóemfat", "cóemaid+V+No+Obj1Sg+Fut+Ind+3+Pl+Cnj"),
        ("fris·ngúairetar", "fris·gúairi+V+Rel+Nas+Prs+Ind+Pass+3+Pl+Deut"),
    ],
)
def test_an_unknown_weak_stem_is_guessed(word, query):
    assert cells(word)[0] == cell(query)
    assert SGA.analyse(word)[0].source == "guess"


@pytest.mark.parametrize(
    ("query", "forms"),
    [
        ("beirid+V+Prs+Ind+1+Sg", "biru ·biur"),  # S1
        ("gaibid+V+Prs+Ind+3+Sg", "gaibid ·gaib"),  # S2
        ("benaid+V+Prs+Ind+3+Sg", "benaid ·ben"),  # S3
        ("gníid+V+Prs+Ind+3+Pl+Cnj", "·gníat"),  # hiatus
        ("suidigidir+V+Prs+Ind+1+Sg+Abs", "suidigiur"),  # deponent
        ("guidid+V+Prs+Sbjv+3+Sg", "geiss ·gé"),  # s-subjunctive
        ("beirid+V+Prs+Sbjv+3+Sg", "beraid ·bera"),  # a-subjunctive
        ("gaibid+V+Fut+Ind+3+Sg", "gébaid ·géba"),  # ē-future
        ("canaid+V+Fut+Ind+3+Sg+Cnj", "·cechna"),  # reduplicated future
        ("guidid+V+Fut+Ind+3+Pl+Cnj", "·gigset"),  # s-future
        ("beirid+V+Pst+Ind+3+Sg", "birt ·bert"),  # t-preterite
        ("canaid+V+Pst+Ind+3+Sg+Cnj", "·cechain"),  # suffixless preterite
        ("as·beir+V+Prs+Ind+3+Sg", "as·beir ·epir"),
        ("as·beir+V+Ptc", "eperthae"),
        ("do·beir+V+Fut+Ind+3+Sg", "do·béra ·tibéra"),
        ("do·gní+V+Prs+Ind+3+Pl", "do·gníat ·dénat"),
        ("do·gní+V+Fut+Ind+1+Pl+Deut", "do·génam"),
        ("téit+V+Prs+Ind+1+Sg", "tíagu ·tíag"),
        ("téit+V+Pst+Ind+3+Sg", "luid ·luid"),
    ],
)
def test_the_stem_classes(query, forms):
    own = SGA.forms(query, guess=False)
    plain = {form.form for form in own if not cell(form.tags)[1] & {"Pass", "Rel"}}
    assert plain == set(forms.split())


@pytest.mark.parametrize(
    ("word", "lemma"),
    [
        ("asṁbeir", "as·beir"),
        ("asrubart", "as·beir"),
        ("dorat", "do·beir"),
        ("dorigéni", "do·gní"),
        ("dugní", "do·gní"),
        ("dognither", "do·gní"),
        ("forcain", "for·cain"),
        ("foḟera", "fo·fera"),
        ("asberæ", "as·beir"),
        ("suidichther", "suidigidir"),
        ("docoid", "téit"),
    ],
)
def test_the_glossators_spellings(word, lemma):
    assert lemma in [found for found, _ in cells(word, guess=False)]


def test_a_path_that_fails_a_check_does_not_crowd_out_the_others():
    """The standard do·allfa, a third singular, cannot have -su."""
    assert cells("doallfasu")[0] == cell("do·alla+V+Fut+Ind+2+Sg+Deut+Emph2Sg")


@pytest.mark.parametrize(
    ("text", "query"),
    [
        ("ní epir", "as·beir+V+Neg+Prs+Ind+3+Sg+Prot"),
        ("ro charus", "caraid+V+Aug+Pst+Ind+1+Sg+Cnj"),
        ("ní ro charus", "caraid+V+Neg+Aug+Pst+Ind+1+Sg+Cnj"),
        ("do beir", "do·beir+V+Prs+Ind+3+Sg+Deut"),
        ("as beir", "as·beir+V+Prs+Ind+3+Sg+Deut"),
        ("ní beir", "beirid+V+Neg+Prs+Ind+3+Sg+Cnj"),
    ],
)
def test_a_proclitic_that_is_written_apart_constrains_its_verb(text, query):
    *proclitics, verb = SGA.tag(text, context=False)
    assert cell(verb.lemma + verb.tags) == cell(query)
    assert {word.upos for word in proclitics} == {"PART"}


@pytest.mark.parametrize("word", ["túath", "ingen", "dominus", "dixit", "nominativus", "homo"])
def test_nouns_and_latin_are_not_guessed_to_be_verbs(word):
    assert [reading for reading in SGA.analyse(word) if reading.source in ("guess", "edit")] == []


def test_the_commands_take_the_language():
    answer = json.loads(run("analyse", "--lang", "sga", "--format", "jsonl", "Dolléici").stdout)
    assert answer["analyses"][0]["lemma"] == "do·léici"
    assert "deuterotonic" in run("paradigm", "--lang", "sga", "do-leici").stdout
    tagged = run("tag", "--lang", "sga", "--no-context", stdin="Ní·teilcet-som, ro charus.").stdout
    lemmas = [row.split("\t")[2] for row in tagged.splitlines() if row[:1].isdigit()]
    assert lemmas == ["do·léici", ",", "ro", "caraid", "."]
    commands = "trace do·léici+V+Neg+Prs+Ind+1+Pl\nwhy léicid+V+No+Prs+Ind+3+Pl noléicet"
    shown = run("shell", "--lang", "sga", stdin=commands).stdout
    assert "Syncope" in shown and "\nní·teilcem\n" in shown and "parts at NoHasAPurpose" in shown
    assert run("diff", "sga", "sga").stdout == "lost: nothing\nadded: nothing\n"
