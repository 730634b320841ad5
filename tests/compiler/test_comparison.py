from oefst.compiler.comparison import compare
from tests.support import compile_folder, edit, run


def test_diff_groups_what_was_lost_and_added(toy, toy_folder, tmp_path):
    assert not compare(toy, toy)
    run("compile", toy_folder, "-o", tmp_path / "old.fst")
    edit(toy_folder / "root.lexc", "+Pl:^as      # ;", "+Pl:^es # ;")
    edit(toy_folder / "sounds.rules", "<2>", "<1>")
    difference = compare(toy, compile_folder(toy_folder))
    assert difference.lost["noun like stān"].lemmas == {"stān", "hund"}
    assert ("stān+N+Pl", "stānes") in difference.added["noun like stān"].examples
    assert difference.filters == ("filter NasalO: cost 2 is now 1",)
    arguments = ("diff", tmp_path / "old.fst", toy_folder, "--check", "--corpus", "-")
    done = run(*arguments, stdin="stānas fēt stānas")
    assert done.returncode == 1
    assert "stānas (2)\n  - stān+N+Pl (lexicon)" in done.stdout and "fēt" not in done.stdout
