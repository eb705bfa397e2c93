"""Networks and options packed into a link."""

import base64
import json
import zlib
from pathlib import Path

import pytest

from mcf_core import InputError, Options, solve
from mcf_core.formats import links
from tests.cases import network_of, random_extended_network

SAMPLES = Path(__file__).parents[1]
PLAIN = network_of([("s", "t", 2, 1)], [("s", "t")])


def sample(version):
    return links.unpack((SAMPLES / f"link-version-{version}.txt").read_text("utf-8").strip())


@pytest.mark.parametrize("seed", range(20))
def test_an_extended_network_comes_back_whole(seed):
    problem = random_extended_network(seed), Options(horizon=7, contraflow=seed % 2 == 0)
    assert links.unpack(links.pack(*problem)) == problem


def test_only_what_version_1_cannot_hold_is_written_as_version_2():
    assert links.pack(PLAIN, Options(horizon=3, storage=True)).startswith("1.")
    assert links.pack(PLAIN, Options(horizon=3, contraflow=True)).startswith("2.")


def test_a_version_1_link_still_opens():
    assert solve(*sample(1)).values["value"].tolist() == [12, 12]


def test_a_version_2_link_still_opens():
    network, options = sample(2)
    (commodity,) = network.commodities
    assert (commodity.supplies, commodity.priority) == ((("a", 10), ("b", None)), 3)
    assert [network.arcs[0].capacity_at(step) for step in (2, 3, 5, 6)] == [4, 0, 0, 4]
    assert not network.arcs[1].reversible
    assert options == Options(sharing="optimal", horizon=6, limit_to_demand=True, contraflow=True)


def test_a_link_cannot_supply_a_weight_function():
    version, body = links.pack(PLAIN, Options(horizon=3)).split(".")
    content = json.loads(zlib.decompress(base64.urlsafe_b64decode(body + "==")))
    content["options"]["weight"] = "lambda competitors: 1"
    body = base64.urlsafe_b64encode(zlib.compress(json.dumps(content).encode())).decode()
    assert links.unpack(f"{version}.{body}")[1] == Options(horizon=3)


@pytest.mark.parametrize("content", [b" " * 10**7, b"[" * 10**5, b"{}", b"3"], ids=len)
def test_bad_links_are_refused(content):
    token = "1." + base64.urlsafe_b64encode(zlib.compress(content)).decode()
    for bad in (token, token[:9], "é", "2.x", "3.x"):
        with pytest.raises(InputError, match="link"):
            links.unpack(bad)
