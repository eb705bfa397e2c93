from dataclasses import replace

from mcf_core import Options, solve
from mcf_core.examples.gallery import examples
from mcf_core.exports.sheets import PAGE_WIDTH, network_sheet
from mcf_core.exports.titles import title_of


def test_an_example_goes_by_its_title_and_a_namesake_by_its_name():
    first, town = examples()["after-figure-1"].network, examples()["river-town"].network
    assert network_sheet([solve(first)], 2, None, PAGE_WIDTH).heading == "After Figure 1, T = 6"
    assert title_of(solve(town, Options(static=True)).network) == "A town on a river"
    assert title_of(first.replace(arcs=first.arcs[1:])) == "after-figure-1"


def test_a_sheet_says_that_either_mode_passes_a_demand():
    first = examples()["after-figure-1"].network
    k1, k2 = first.commodities
    network = first.replace(commodities=[replace(k1, demand=7), k2], note="Two trips were kept.")
    rules = [solve(network, Options(sharing=rule)) for rule in ("proportional", "flow-dependent")]
    assert network_sheet(rules[:1], 2, None, PAGE_WIDTH).note == network.note
    assert network_sheet(rules, 2, None, PAGE_WIDTH).note == (
        "Two trips were kept. Under flow-dependent sharing, k1 delivers 8, past a demand of 7. "
        "Limit to demand is off."
    )
