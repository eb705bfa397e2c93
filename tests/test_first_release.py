"""A program written against commit c571599, where it passes too. It must pass unchanged.

It uses every public name, argument, flag, JSON key and page address of that release, and nothing
private. A later release may add to what it sees, so keys and columns are checked as subsets.
"""

import json
import runpy
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from mcf_core import (
    Arc,
    Commodity,
    InputError,
    LimitError,
    Network,
    Node,
    Options,
    Solution,
    Verdict,
    formats,
    from_frames,
    from_networkx,
    quickest_horizon,
    read_network,
    solve,
    to_frames,
    to_networkx,
    verify,
    write_network,
)
from mcf_core.cli import main
from mcf_core.formats import Reading, ReadOptions, ReadWarning, export, interchange, read_files

ROOT = Path(__file__).resolve().parents[1]
NETWORK = Network(
    arcs=[
        Arc(id="e1", tail="s1", head="x", capacity=4, transit=2),
        Arc("e2", "s2", "x", 6),
        Arc("e3", "x", "y", 5, 1),
        Arc("e4", "y", "t1", 5, 1),
        Arc("e5", "y", "t2", 5, 2),
    ],
    commodities=[
        Commodity(name="k1", source="s1", sink="t1", demand=6),
        Commodity("k2", "s2", "t2", 9),
    ],
    nodes=[Node(id="x", x=1.0, y=0.5, storage=False, through=True)],
    name="bridge",
    horizon=6,
    step_seconds=None,
    static_factor=1.0,
)
COLUMNS = {
    "values": "commodity source sink demand value",
    "shares": "arc commodity time value",
    "flows": "arc commodity time value",
    "inflows": "node commodity time value",
    "paths": "commodity nodes arcs waits rate first_departure last_departure duration amount",
    "arrivals": "commodity time value cumulative",
    "cuts": "commodity arc first last share capacity",
    "prices": "arc time value",
}
# Two-way links of 120 an hour and 60 s, one of them without a capacity.
LINKS = "A;B;Größe;Dauer\ns;x;120,0;60\nx;t;;60\n".encode("cp1252")


def has(names, wanted):
    return set(wanted.split()) <= set(names)


@pytest.fixture
def mcf(capsys, tmp_path, monkeypatch):
    """Runs a command beside bridge.json, and gives what it printed."""
    monkeypatch.chdir(tmp_path)
    write_network(NETWORK, "bridge.json")

    def run(command, status=0):
        assert main(command.split()) == status
        printed = capsys.readouterr().out
        return json.loads(printed) if "--json" in command else printed

    return run


def test_the_data():
    changed = NETWORK.replace(name="other", horizon=None)
    assert (changed.name, changed.horizon, changed.step_seconds) == ("other", None, None)
    assert (changed.arcs, changed.static_factor) == (NETWORK.arcs, 1)
    node, arc, commodity = NETWORK.nodes[0], NETWORK.arcs[1], NETWORK.commodities[0]
    assert (node.id, node.x, node.y, node.storage, node.through) == ("x", 1, 0.5, False, True)
    assert (arc.id, arc.tail, arc.head, arc.capacity, arc.transit) == ("e2", "s2", "x", 6, 0)
    assert (commodity.name, commodity.source, commodity.sink) == ("k1", "s1", "t1")
    assert commodity.demand == 6
    assert (
        Network(NETWORK.arcs, NETWORK.commodities, NETWORK.nodes, "bridge", 6, None, 1) == NETWORK
    )


@pytest.mark.parametrize(
    ("settings", "flags", "value"),
    [
        ({}, "", 18),
        ({"sharing": "proportional", "horizon": 7}, "--sharing proportional --horizon 7", 23),
        ({"sharing": "flow-dependent"}, "--sharing flow-dependent", 24),
        ({"sharing": "optimal", "time_limit": 600}, "--sharing optimal --time-limit 600", 24),
        ({"sharing": "optimal", "storage": True}, "--sharing optimal --storage", 25),
        ({"static": True}, "--static", 5),
        ({"integral": True}, "--integral", 18),
        ({"as_printed": True}, "--as-printed", 18),
        ({"limit_to_demand": True}, "--limit-to-demand", 15),
        ({"reclaim": True}, "--reclaim", 24),
    ],
)
def test_each_option_and_its_flag(mcf, settings, flags, value):
    options = Options(**settings)
    assert options == Options().replace(**settings)
    assert all(getattr(options, name) == given for name, given in settings.items())
    assert solve(NETWORK, options).value == value
    assert mcf(f"solve bridge.json {flags} --json --verify")["value"] == value


def test_a_solution_and_its_verdict():
    heard = []
    solution = solve(
        network=NETWORK,
        options=Options(sharing="flow-dependent"),
        progress=lambda done, stage: heard.append((done, stage)),
    )
    assert heard and all(0 <= done <= 1 and isinstance(stage, str) for done, stage in heard)
    assert isinstance(solution, Solution)
    assert (solution.network, solution.options.horizon, solution.horizon) == (NETWORK, 6, 6)
    assert (solution.notices, solution.bound, solution.proven) == ((), None, True)
    assert all(has(getattr(solution, table), columns) for table, columns in COLUMNS.items())
    assert solution.values["value"].tolist() == [8, 16]
    assert solution.paths["amount"].sum() == solution.cuts["capacity"].sum() == 24
    best = solve(NETWORK, Options(sharing="optimal"))
    assert (best.bound, best.proven, len(best.shares)) == (24, True, 0)
    verdict = verify(solution=solution)
    assert isinstance(verdict, Verdict) and verdict and verdict.ok
    assert all(check.ok and check.statement and not check.failures for check in verdict.checks)
    assert has([check.name for check in verdict.checks], "capacity conservation shares maximum")


def test_the_quickest_horizon(mcf):
    found = quickest_horizon(
        network=NETWORK, options=Options(), max_horizon=50, progress=lambda done, stage: None
    )
    assert (found.horizon, quickest_horizon(NETWORK).horizon) == (6, 6)
    printed = mcf("quickest bridge.json --sharing proportional --max-horizon 50 --json")
    assert (printed["horizon"], printed["reason"]) == (6, found.reason)
    assert mcf("quickest bridge.json --max-horizon 5 --json")["horizon"] is None


def test_the_errors(mcf):
    assert issubclass(LimitError, InputError) and issubclass(InputError, ValueError)
    with pytest.raises(InputError) as refusal:
        NETWORK.replace(arcs=[*NETWORK.arcs, NETWORK.arcs[0]])
    assert refusal.value.item == ("arcs", 5)
    with pytest.raises(LimitError):
        solve(NETWORK, Options(sharing="flow-dependent", horizon=10**9))
    mcf("solve absent.json", status=2)


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx", "graphml"])
def test_files(tmp_path, kind):
    assert (formats.read_network, formats.write_network) == (read_network, write_network)
    write_network(network=NETWORK, path=tmp_path / f"saved.{kind}")
    assert read_network(tmp_path / f"saved.{kind}") == NETWORK
    name, data = export(network=NETWORK, kind=kind)
    reading = read_files(files=[(name, data)], options=ReadOptions())
    assert isinstance(reading, Reading)
    assert (name, reading.network, reading.unlimited) == (f"bridge.{kind}", NETWORK, ())
    table = next(each for each in reading.tables if each.kind == "arcs")
    assert (table.rows, table.unused) == (5, ())
    assert table.origin and table.format and "capacity" in table.columns


def test_every_way_to_read_and_its_flag(mcf):
    Path("links.csv").write_bytes(LINKS)
    answers = {
        "commodities": [("t", "s"), ("s", "x")],
        "top": 1,
        "step_seconds": 30,
        "time_unit": "s",
        "capacity_unit": "h",
        "two_way": True,
        "default_capacity": 240,
        "columns": {"tail": "A", "head": 2, "capacity": "Größe", "transit": "Dauer", "id": None},
        "tables": {"links.csv": "arcs"},
        "matrix": False,
        "encoding": "cp1252",
        "decimal": ",",
    }
    with pytest.warns(ReadWarning):
        network = read_network("links.csv", **answers)
    reading = read_files([("links.csv", LINKS)], ReadOptions(**answers))
    assert reading.network == network and reading.notices
    assert solve(network, Options(horizon=10)).value == 7
    command = (
        "solve links.csv --commodity t s --commodity s x --top 1 --step 30s --time-unit s "
        "--capacity-unit h --default-capacity 240 --column tail=A --column head=2 "
        "--column capacity=Größe --column transit=Dauer --column id=none --table links.csv=arcs "
        "--no-matrix --encoding cp1252 --decimal comma --horizon 10 --json"
    )
    assert mcf(f"{command} --two-way")["value"] == 7
    assert mcf(f"{command} --no-two-way")["value"] == 0
    Path("matrix.txt").write_text("0 2.5 0\n0 0 4\n0 0 0\n")
    assert mcf("solve matrix.txt --matrix --decimal point --commodity 1 3 --json")["value"] == 2.5


def test_pandas_and_networkx():
    for function in (from_frames, from_networkx, to_frames, to_networkx):
        assert getattr(interchange, function.__name__) is function
    frames = to_frames(network=NETWORK)
    assert isinstance(frames, interchange.NetworkFrames)
    assert has(frames.arcs, "id tail head capacity transit")
    assert has(frames.commodities, "name source sink demand")
    assert has(frames.nodes, "id x y storage through")
    settings = {"name": "bridge", "horizon": 6, "step_seconds": None, "static_factor": 1.0}
    assert (
        from_frames(*frames, **settings) == from_frames(**frames._asdict(), **settings) == NETWORK
    )
    assert (
        from_frames(pd.DataFrame({"from": ["s"], "to": ["t"], "capacity": [4]})).arcs[0].id == "e1"
    )
    graph = to_networkx(network=NETWORK)
    assert has(graph.edges["x", "y", "e3"], "capacity transit order")
    assert has(graph.graph, "name horizon commodities")
    assert from_networkx(graph) == NETWORK
    plain = nx.DiGraph([("s", "t", {"wide": 3, "long": 2})])
    with pytest.warns(ReadWarning):
        network = from_networkx(
            graph=plain, commodities=[("s", "t", 9)], capacity="wide", transit="long"
        )
    assert solve(network, Options(horizon=3)).value == 6


def test_the_json_keys(mcf):
    printed = mcf("solve bridge.json --sharing flow-dependent --json")
    assert (printed["sharing"], printed["horizon"]) == ("flow-dependent", 6)
    assert has(printed["commodities"][0], "name source sink demand value")
    assert has(printed["shares"][0], COLUMNS["shares"])
    assert has(printed["flows"][0], COLUMNS["flows"])
    printed = mcf("solve bridge.json --sharing optimal --json")
    assert (printed["bound"], printed["proven"], printed["shares"]) == (24, True, [])
    assert has(printed["prices"][0], COLUMNS["prices"])
    printed = mcf("solve bridge.json --horizon 1000000000 --json")
    assert "flows" not in printed and has(printed["paths"][0], COLUMNS["paths"])
    assert printed["shares"][0]["time"] is None


def test_the_module_prints_a_table_and_writes_a_report(mcf, tmp_path):
    command = [sys.executable, "-m", "mcf_core", "solve", str(tmp_path / "bridge.json")]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert printed.splitlines()[-1].split() == ["total", "18"]
    mcf("report bridge.json")
    mcf("report bridge.json --static --output static.html")
    assert all("bridge" in Path(name).read_text("utf-8") for name in ("report.html", "static.html"))


def test_the_flags_of_the_app(mcf):
    # The port is refused only after all flags have been understood, so no server starts.
    mcf("app --host 127.0.0.1 --port 70000 --no-browser --time-limit 5", status=2)


def test_the_addresses_of_the_pages_and_a_link(monkeypatch):
    scripts, addresses, navigation = [], set(), st.navigation
    monkeypatch.setattr(st, "App", lambda script, **settings: scripts.append(script))
    runpy.run_path(str(ROOT / "app.py"))

    def noting(groups, **settings):
        page = navigation(groups, **settings)
        addresses.update(f"/{each.url_path}" for pages in groups.values() for each in pages)
        return page

    monkeypatch.setattr(st, "navigation", noting)
    app = AppTest.from_file(str(scripts[0]), default_timeout=120)
    app.query_params["n"] = (ROOT / "tests" / "link-version-1.txt").read_text().strip()
    assert not app.run().exception and not app.error
    assert app.query_params["n"]
    assert has(addresses, "/ /network /layer-graph /arc-shares /compare /step-by-step /practise")
    assert has(addresses, "/share /export /model")
