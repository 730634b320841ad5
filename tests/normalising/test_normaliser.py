import oefst


def test_normalise_keeps_layout_and_capitals():
    text = "1  Ða com se MONN,\n\tto ðæm huse [ge]hyrde."
    assert oefst.normalise(text) == "1  Þā cōm sē MANN,\n\ttō þǣm hūse [ge]hȳrde."
    assert (
        oefst.normalise(text, macrons_only=True) == "1  Ðā cōm sē MONN,\n\ttō ðǣm hūse [ge]hȳrde."
    )
