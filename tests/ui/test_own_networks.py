"""The format in which a browser stores networks, and a session's copy of the list."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from mcf_core import Arc, InputError, Options
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.examples.generator import generate
from mcf_core.ui.own import records
from mcf_core.ui.own.saved_networks import SavedNetworks
from tests.ui.test_editing import TOWN

SAVED = json.loads((Path(__file__).parents[1] / "browser-list-version-1.json").read_text("utf-8"))
ENTRY = records.read_entry(SAVED["entries"][0])
BODY = SAVED["bodies"][ENTRY.id]
OPTIONS = Options(sharing="flow-dependent", horizon=6)


def test_version_1_opens_whole():
    network = examples()[FIRST].network.replace(name="Homework 3")
    assert records.unpack(ENTRY, BODY) == (network, OPTIONS, network.arcs[:1])


@pytest.mark.parametrize(
    "network",
    [each.network for each in examples().values()] + [generate(3, 30, 20, 30, True), TOWN],
    ids=lambda network: network.name,
)
def test_what_is_saved_comes_back_with_the_same_digest(network):
    saved_networks, unlimited = SavedNetworks(), (Arc("e1", "s", "t", 1e6, 2),)
    entry = saved_networks.add(network, OPTIONS, unlimited, reuse=False)
    back = records.unpack(entry, saved_networks.writes()[0]["body"])
    assert back == (network, OPTIONS, unlimited)
    assert records.pack(back[0], ())[1] == entry.digest


@pytest.mark.parametrize(
    ("entry", "body", "complaint"),
    [
        (ENTRY, BODY[:90], "damaged"),
        (ENTRY, "", "damaged"),
        (replace(ENTRY, settings={"sharing": "equal"}), BODY, "damaged"),
        (replace(ENTRY, version=3), BODY, "later release"),
    ],
)
def test_what_cannot_be_opened_is_named(entry, body, complaint):
    with pytest.raises(InputError, match=f"Homework 3.*{complaint}"):
        records.unpack(entry, body)


def test_a_write_is_repeated_until_it_is_confirmed():
    saved_networks = SavedNetworks()
    entry = saved_networks.add(generate(1, 4, 2, 2, False), OPTIONS, (), reuse=False)
    (first,) = saved_networks.writes()
    saved_networks.change(entry.id, name="renamed")
    saved_networks.apply_report({"entries": [first["fields"], "no entry"], "done": first["number"]})
    (second,) = saved_networks.writes()
    assert [each.name for each in saved_networks.listed()] == ["renamed"]
    assert second["body"] == first["body"]
    saved_networks.apply_report({"entries": [second["fields"]], "done": second["number"]})
    assert (saved_networks.writes(), saved_networks.listed()) == (
        [],
        [replace(entry, name="renamed")],
    )


def test_a_file_opened_again_finds_its_entry_and_another_of_that_name_is_numbered():
    saved_networks = SavedNetworks()
    for seed in (1, 2, 1, 2):
        saved_networks.add(
            generate(seed, 4, 2, 2, False).replace(name="city"), OPTIONS, (), reuse=True
        )
    assert sorted(entry.name for entry in saved_networks.listed()) == ["city", "city 2"]


def test_version_2_opens_whole():
    saved = json.loads((Path(__file__).parents[1] / "browser-list-version-2.json").read_text())
    entry = records.read_entry(saved["entries"][0])
    options = Options(horizon=9, limit_to_demand=True, contraflow=True)
    assert records.unpack(entry, saved["bodies"][entry.id]) == (TOWN, options, ())


def test_an_entry_has_version_2_only_while_its_network_needs_it():
    saved_networks, plain = SavedNetworks(), examples()[FIRST].network
    first = saved_networks.add(plain, OPTIONS, (), reuse=False)
    second = saved_networks.save(first, TOWN, ())
    assert [first.version, second.version, saved_networks.save(second, plain, ()).version] == [
        1,
        2,
        1,
    ]
    assert second.size == "4 nodes, 3 arcs, 3 commodities"
