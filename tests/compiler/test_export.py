"""Debian's foma as a witness."""

import subprocess

import oefst
from oefst.compiler import find_sources
from oefst.compiler.building.export import to_foma
from oefst.compiler.networks.conversion import compile_lexicon
from oefst.compiler.networks.network import optimise
from oefst.compiler.reading.lexc import read_lexc
from oefst.lookup import storage
from tests.support import DATA, PROJECT, compile_texts, needs_foma, run

pytestmark = needs_foma


def flookup(path, items, *flags):
    done = subprocess.run(
        ["flookup", *flags, path],
        input="\n".join(items) + "\n",
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    return {
        tuple(line.split("\t")) for line in done.stdout.splitlines() if line and "+?" not in line
    }


def foma(*commands):
    arguments = [part for command in commands for part in ("-e", command)]
    return subprocess.run(["foma", *arguments, "-s"], capture_output=True, encoding="utf-8").stdout


def test_flookup_gives_our_standard_forms_and_readings(tmp_path):
    path = tmp_path / "ang.foma"
    assert run("export", "--strict", "-o", path).returncode == 0
    lemmas = ["cyning", "helpan", "gōd", "sē", "wesan", "bōc", "lufian", "tēon"]
    forms = [form for lemma in lemmas for p in oefst.paradigm(lemma) for form in p.forms]
    ours = {(form.lemma + form.tags, form.form) for form in forms}
    assert flookup(path, sorted({query for query, _ in ours}), "-i") == ours
    # flookup levels no spellings, so it gives those of our readings that are spelt exactly so.
    words = sorted({word for _, word in ours})
    exact = {
        (w, str(a))
        for w in words
        for a in oefst.analyse(w, strict=True)
        if w in oefst.generate(str(a))
    }
    assert flookup(path, words) >= {(word, query) for query, word in ours}
    assert flookup(path, words) <= exact


def test_the_export_has_the_variants_in_both_formats(toy, tmp_path):
    (tmp_path / "toy.fst").write_bytes(storage.to_bytes(toy.morphology))
    for name in ("toy.att", "toy.foma"):
        assert run("export", "--fst", tmp_path / "toy.fst", "-o", tmp_path / name).returncode == 0
    foma(f"read att {tmp_path}/toy.att", f"save stack {tmp_path}/att.foma")
    words = ["monnan", "men", "stānum", "singon", "hundas", "none"]
    ours = {(word, str(a)) for word in words for a in toy.analyse(word, guess=False)}
    assert ("monnan", "mann+N+Pl+Dat") in ours
    assert flookup(tmp_path / "toy.foma", words) == flookup(tmp_path / "att.foma", words) == ours
    run("export", "--fst", tmp_path / "toy.fst", "--levelled", "-o", tmp_path / "toy.foma")
    assert flookup(tmp_path / "toy.foma", ["stanum"]) == {("stanum", "stān+N+Pl+Dat")}


def test_checks_are_exported_as_flags(tmp_path):
    lexc = """Multichar_Symbols +V +Neg +Imp +Ind
        LEXICON Root\n+Neg:ni Verbs ;\nVerbs ;\nLEXICON Verbs\nber+V:ber Moods ;
        LEXICON Moods\n+Imp:0 # ;\n+Ind:a # ;"""
    analyser = compile_texts(tmp_path, lexc, "check Mood = ~(.* '+Neg' .* '+Imp' .*) ;")
    (tmp_path / "own.fst").write_bytes(storage.to_bytes(analyser.morphology))
    assert run("export", "--fst", tmp_path / "own.fst", "-o", tmp_path / "own.foma").returncode == 0
    words = ["ber", "bera", "niber", "nibera"]
    ours = {word for word in words if analyser.analyse(word, guess=False)}
    assert {word for word, _ in flookup(tmp_path / "own.foma", words)} == ours
    assert ours == {"ber", "bera", "nibera"}
    assert analyser.generate("ber+V+Neg", guess=False) == ["nibera"]


def foma_reads_the_same(sources, tmp_path):
    lexicon, problems = read_lexc(sources)
    assert not problems
    (tmp_path / "all.lexc").write_text("".join(source.text for source in sources), encoding="utf-8")
    network = compile_lexicon(lexicon)
    network.arcs = [[((up, low, 0), to) for (up, low, _), to in arcs] for arcs in network.arcs]
    (tmp_path / "ours.foma").write_bytes(to_foma(optimise(network)))
    foma(f"read lexc {tmp_path}/all.lexc", f"save stack {tmp_path}/theirs.foma")
    # The two align an entry's sides differently, so compare each side as a language, then pairs.
    for side in ("upper-side net", "lower-side net"):
        loads = [
            c
            for name in ("ours", "theirs")
            for c in (f"load stack {tmp_path}/{name}.foma", side, "minimize net")
        ]
        assert "1 (1 = TRUE" in foma(*loads, "test equivalent")
    words = foma(f"load stack {tmp_path}/theirs.foma", "print random-upper 500").splitlines()
    uppers = sorted({line.split()[-1] for line in words if line.startswith("[")})
    pairs = flookup(tmp_path / "theirs.foma", uppers, "-i")
    assert len(pairs) >= len(uppers) > 10
    assert flookup(tmp_path / "ours.foma", uppers, "-i") == pairs


def test_foma_reads_a_small_lexc_to_the_same_relation(tmp_path):
    foma_reads_the_same(find_sources(DATA / "toy").lexc, tmp_path)


def test_foma_reads_the_old_english_lexc_to_the_same_relation(tmp_path):
    foma_reads_the_same(find_sources(PROJECT, "ang").lexc, tmp_path)
