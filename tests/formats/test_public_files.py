"""Files as other people published them."""

import json

import pytest

from mcf_core import InputError
from mcf_core.cli import main
from mcf_core.formats import export
from tests.cases import case
from tests.formats.samples import notices_of, read
from tests.shared_data import DATA, needs_shared

pytestmark = needs_shared
EXPECTED = (DATA / "expected.jsonl").read_text("utf-8").splitlines() if DATA.is_dir() else []
INCOMPLETE = {
    "trips": "no arcs",
    "_node": "no arcs",
    "service": "no arcs",
    "demand": "no arcs",
    "Geant": "--default-capacity",
    "osmnx": "--default-capacity",
    "arcs_data.xlsx": "row 65",
}


def files(*names):
    return [((DATA / name).name, (DATA / name).read_bytes()) for name in names]


def solved(capsys, name, *flags):
    assert main(["solve", str(DATA / name), "--static", "--json", *flags]) == 0
    return json.loads(capsys.readouterr().out)["value"]


@pytest.mark.parametrize("line", [*map(json.loads, EXPECTED)], ids=lambda line: line["file"])
@pytest.mark.slow
def test_expected_values(line, capsys):
    ends = ["--commodity", line["source"], line["sink"]] if "source" in line else []
    assert solved(capsys, line["file"], *ends) == pytest.approx(line["value"], rel=1e-9)


@pytest.mark.parametrize("path", sorted(DATA.glob("*/**/*.*")), ids=lambda path: path.name)
def test_each_file_opens_or_says_what_is_missing(path):
    if hint := next((hint for part, hint in INCOMPLETE.items() if part in path.name), None):
        with pytest.raises(InputError, match=hint):
            read(*files(path))
    else:
        network = read(*files(path)).network
        assert network.arcs
        if len(network.arcs) < 1000:
            assert read(export(network, "csv")).network == network


@pytest.mark.parametrize("name", ["SiouxFalls-20", "Anaheim-10", "ChicagoSketch-20"])
def test_tntp_gives_the_networks_of_the_road_cases(name):
    expected, (city, top) = case(name), name.split("-")
    given = DATA.glob(f"tntp/{city}_*")
    network = read(*files(*given), top=int(top)).network
    for ours, theirs in zip(network.arcs, expected.arcs, strict=True):
        assert (ours.tail, ours.head, ours.transit) == (theirs.tail, theirs.head, theirs.transit)
        assert ours.capacity == pytest.approx(theirs.capacity, abs=1e-6)
    zones = [{node.id for node in each.nodes if not node.through} for each in (network, expected)]
    assert zones[0] == zones[1]
    if city != "ChicagoSketch":  # its trips are not among the files
        trips = [{(k.source, k.sink, k.demand) for k in n.commodities} for n in (network, expected)]
        assert trips[0] == trips[1]


@pytest.mark.parametrize(("city", "origins"), [("SiouxFalls", 24), ("Anaheim", 38)])
def test_a_whole_city_by_origin(city, origins):
    given = files(*DATA.glob(f"tntp/{city}_*"))
    trips, grouped = (read(*given, by_origin=each).network.commodities for each in (False, True))
    assert len(grouped) == origins
    needs = {(each.source, sink, need) for each in grouped for sink, need in each.needs}
    assert needs == {(each.source, each.sink, each.demand) for each in trips}


def test_only_ema_is_in_hours():
    nets = DATA.glob("tntp/*_net.tntp")
    assert [net.name for net in nets if "as hours" in notices_of(read(*files(net)))] == [
        "EMA_net.tntp"
    ]


def test_files_that_belong_together():
    toy = read(*files("csv/multiflows-toy/service.csv", "csv/multiflows-toy/link.csv"))
    assert [each.demand for each in toy.network.commodities] == [5, 5, 5]
    sioux = read(*files(*DATA.glob("csv/yuzhenfeng/*")))
    assert len(sioux.network.commodities) == 528
    assert "28 of 40" in notices_of(read(*files("xlsx/delft-bram/Input_AE4424_Ass1P1.xlsx")))


def test_the_flags_supply_what_is_missing(capsys):
    picks = ["--column", "tail=Sorgente", "--column", "head=5", "--column", "capacity=Capacita"]
    assert solved(capsys, "xlsx/renater/A_RENATER.xls", *picks, "--commodity", "42", "64") == 200
    assert solved(capsys, "xlsx/renater/A_RENATER.xls", "--commodity", "42", "64") == 200
    flags = ["--default-capacity", "2", "--commodity", "41542771", "41542772"]
    assert solved(capsys, "graphml/osmnx_network.graphml", *flags) >= 4
