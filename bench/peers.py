"""The peers that are Python libraries, each as a command, so that all are timed alike."""

import sys
from pathlib import Path

import oefst
from oefst.garbage import collect_seldom

_UDPIPE_TAGGER = "models=2;iterations=10"


def pyfoma(words: str) -> None:
    """Prints the seconds that lookup took. Building pyfoma's network takes far longer."""
    from time import perf_counter

    from oefst.compiler.networks.conversion import to_pyfoma
    from oefst.compiler.networks.relation import relation_of

    collect_seldom()
    fst = to_pyfoma(relation_of(oefst.load().morphology.transducer, variants=True, levelled=True))
    start = perf_counter()
    for word in Path(words).read_text("utf-8").split():
        list(fst.analyze(word))
    print(perf_counter() - start)


def udpipe_train(gold: str, model: str) -> None:
    from ufal.udpipe import InputFormat, ProcessingError, Sentence, Sentences, Trainer

    reader, sentences, error = InputFormat.newConlluInputFormat(), Sentences(), ProcessingError()
    # UDPipe refuses an empty column, or a space in one after the lemma. OEDT has both.
    lines = []
    for line in Path(gold).read_text("utf-8").split("\n"):
        columns = [column or "_" for column in line.split("\t")] if line else []
        columns[3:] = [column.replace(" ", "_") for column in columns[3:]]
        lines.append("\t".join(columns))
    reader.setText("\n".join(lines))
    while reader.nextSentence(sentence := Sentence(), error):
        sentences.append(sentence)
    if error.occurred():
        sys.exit(f"{gold}: {error.message}")
    trained = Trainer.train(
        "morphodita_parsito", sentences, Sentences(), "none", _UDPIPE_TAGGER, "none", error
    )
    if error.occurred():
        sys.exit(error.message)
    Path(model).write_bytes(trained)


def udpipe_tag(model: str, conllu: str) -> None:
    from ufal.udpipe import Model, Pipeline

    loaded = Model.load(model)  # the pipeline does not keep it alive
    pipeline = Pipeline(loaded, "conllu", Pipeline.DEFAULT, Pipeline.NONE, "conllu")
    sys.stdout.buffer.write(pipeline.process(Path(conllu).read_text("utf-8")).encode())


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
