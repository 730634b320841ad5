"""Time oefst beside an earlier release and its peers, on texts or folders of them."""

import argparse
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

import oefst
from bench.lookup import cold_start, lookup
from bench.release import built_release
from bench.tagging import growth, tagging
from bench.timing import WORK
from oefst.formats.documents import DocumentReader, find_documents


def main(texts: list[Path], gold: Path | None, quick: bool) -> None:
    tools = ["flookup"] if quick else ["flookup", "hfst-optimized-lookup"]
    if not all(map(shutil.which, tools)) or not find_spec("Cython") or not find_spec("ufal"):
        sys.exit("the benchmark needs oefst's bench extra and foma, and in full also hfst")
    WORK.mkdir(parents=True, exist_ok=True)
    reader = DocumentReader(oefst.load().tagger(context=False).tokeniser)
    running, release = list(reader.words(find_documents(texts))), built_release()
    cold_start(release)
    lookup(running, release, quick)
    tagging(texts, len(running), release, gold)
    growth(running)


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m bench", description=__doc__)
    parser.add_argument("texts", type=Path, nargs="+")
    parser.add_argument("--gold", type=Path, help="time UDPipe too, trained on this treebank")
    parser.add_argument("--quick", action="store_true", help="leave out HFST and pyfoma")
    try:
        main(**vars(parser.parse_args()))
    except oefst.OefstError as error:
        sys.exit(str(error))
