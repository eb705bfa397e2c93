import re

from mcf_core import Options, solve
from mcf_core.examples.gallery import examples
from mcf_core.teaching.model_text import model_text, section


def words_in_picture(heading):
    return re.findall(r">([^<]+)</text>", section(heading))


def test_every_picture_is_inline_and_the_terms_are_defined():
    assert "![" not in model_text()
    assert model_text().count("<svg") == 6
    for term in ("bottleneck", "cut", "zone", "fair optimum"):
        assert f"**{term}**" in model_text()


def test_the_pictures_show_the_solvers_numbers():
    network = examples()["after-figure-1"].network
    fixed = solve(network)
    sums = [words for words in words_in_picture("Proportional sharing") if "÷" in words]
    shares = fixed.shares.query("arc == 'e3'")["value"]
    assert [float(words.split(" = ")[1]) for words in sums] == shares.tolist()

    timed = solve(network, Options(sharing="flow-dependent")).shares.query("arc == 'e3'")
    bars = [words for words in words_in_picture("Flow-dependent sharing") if ":" in words]
    assert bars == [f"{row.commodity}: {row.value:g}" for row in timed.itertuples()]

    cut = next(fixed.cuts.itertuples())
    assert (cut.arc, cut.first, cut.last) == ("e3", 2, 4)
    assert words_in_picture("The proof: a cut")[-1].endswith(f"= {cut.capacity:g}")
    assert words_in_picture("Algorithm 2: repeat it")[-1].endswith(f"= {fixed.paths.amount[0]:g}")

    tie = examples()["rounding-tie"]
    whole = solve(tie.network, tie.options).values["value"]
    assert words_in_picture("Whole shares")[-2:] == [f"{value:g}" for value in whole]
