"""What the model has no place for is named, with its effect, or refused."""

import json

import pytest

from tests.formats import samples
from tests.formats.samples import arcs_of, commodities_of, notices_of, read, refusal

LINE = "from,to,capacity,transit\na,b,5,1\n"


@pytest.mark.parametrize(
    ("header", "effect"),
    [
        *((name, "no lower bounds") for name in ("Lower Bound", "lb", "min_flow", "capacity_min")),
        ("Min capacity (t)", "no lower bounds"),
        *((name, "no gains") for name in ("multiplier", "gain_factor", "Efficiency")),
        ("loss (%)", "no losses"),
        ("product", "every commodity may use every arc"),
        ("period", "open at all times"),
        ("capacity_oats", "one capacity"),
    ],
)
def test_a_limit_on_arcs(header, effect):
    reading = read(f"from,to,{header},capacity\na,b,2,5\n")
    assert arcs_of(reading) == [("a", "b", 5, 0)]
    assert any(f"'{header}' is ignored" in each and effect in each for each in reading.notices)


@pytest.mark.parametrize("headers", ["capacity_min,capacity_max", "min,max", "min cap,max cap"])
def test_a_lower_bound_is_not_taken_for_the_capacity(headers):
    assert arcs_of(read(f"from,to,{headers}\na,b,2,5\n")) == [("a", "b", 5, 0)]


@pytest.mark.parametrize(
    ("files", "named"),
    [
        (["from,to,capacity,closed\na,b,5,yes"], "'closed'"),
        (["von;nach;Kapazität;gesperrt\na;b;5;ja"], "'gesperrt'"),
        (["from,to,capacity,active\na,b,5,0"], "'active'"),
        (["from,to,capacity,status\na,b,5,Closed"], "'status'"),
        (["from,to,capacity,closure start,closure end\na,b,5,1,2"], "'closure start'"),
        (["from,to,capacity,capacity_t1,capacity_t2\na,b,5,5,0"], "'capacity_t2'"),
        (["from,to,capacity,capacity\na,b,5,0"], "'capacity (4)'"),
        (["from,to,capacity,pm_capacity\na,b,5,2"], "'pm_capacity'"),
        (["from,to,capacity,p1,p2\na,b,5,2,0"], "'p1'"),
        (["from,to,capacity\na,b,5", ("closures.csv", "link,start,end\ne1,1,2")], "closures.csv"),
        (["from,to,capacity\na,b,5", "from,to,first,last\na,b,1,2"], "file2: it seems"),
        (["from,to,capacity\na,b,5\n\nClosures\nfrom,to,step\na,b,1"], "table 2"),
    ],
)
def test_closures_that_are_not_read_are_left_out_only_on_request(files, named):
    message = refusal(*files)
    assert named in message
    assert "(--column schedule=none)" in message
    reading = read(*files, columns={"schedule": None})
    assert (arcs_of(reading), commodities_of(reading)) == ([("a", "b", 5, 0)], [])


def test_columns_that_close_nothing_are_not_asked_about():
    text = "from,to,capacity,closed,status,capacity_2,capacity_cost,VDF_cap1\na,b,5,no,open,5,9,10"
    assert arcs_of(read(text)) == [("a", "b", 5, 0)]


def test_columns_that_change_nothing_are_only_listed():
    reading = read("from,to,capacity,transit,lower,gain,cost,note\na,b,5,1,0,1,9,\n")
    assert reading.notices == ("file1: not used for the arcs: 'lower', 'gain' and 'cost'.",)


@pytest.mark.parametrize(
    "files",
    [
        (LINE, "node,x,y,throughput\na,0,0,3\n"),
        (LINE, "city,capacity\na,3\n"),
        ("graph [ node [ id 1 capacity 3 ] node [ id 2 ] edge [ source 1 target 2 capacity 5 ] ]",),
        (json.dumps({"arcs": [], "nodes": [{"id": "a", "node_capacity": 3}]}),),
    ],
)
def test_node_capacities(files):
    assert "nodes have no capacity in this model, so the result can be too high" in notices_of(
        read(*files)
    )


@pytest.mark.parametrize(
    ("header", "kind"),
    [
        *((name, "commodity") for name in ("Commodity", "product_id", "k", "vehicle class")),
        *((name, "period") for name in ("Hour", "year", "time", "start time")),
    ],
)
def test_rows_by_commodity_or_period_are_not_added_up(header, kind):
    message = refusal(f"id,from,to,{header},capacity,transit\nx,a,b,1,4,1\nx,a,b,2,6,1\n")
    assert message.startswith("file1, row 3: the link of row 2")
    assert f"'{header}'" in message
    assert f"every {kind}" in message


def test_other_repeated_rows_are_parallel_arcs_with_a_notice():
    reading = read("from,to,Schicht,capacity\na,b,früh,4\na,b,spät,6\n")
    assert len(arcs_of(reading)) == 2
    assert "one link by 'Schicht'" in notices_of(reading)
    assert "one link by 'time'" in notices_of(read("from,to,time,capacity\na,b,0,4\na,b,1,6\n"))
    assert read(LINE + "a,b,3,2\n").notices == ()


def test_a_time_at_which_every_link_is_listed_is_a_period():
    rows = "a,b,0,4\na,b,1,6\nb,c,0,4\nb,c,1,0\n"
    assert "as if by period" in refusal("from,to,t,capacity\n" + rows)
    assert len(arcs_of(read("from,to,transit,capacity\n" + rows))) == 4


def test_sndlib_hop_limits_paths_and_routing_units():
    text = samples.SNDLIB.replace("1 12.00 UNLIMITED", "4 12.00 3").replace("2 )", "2 ) () ()")
    text += "ADMISSIBLE_PATHS (\n d1 (\n  P_0 ( ab )\n )\n)\n"
    extras = (
        "<routingUnit>4</routingUnit><maxPathLength>3</maxPathLength><admissiblePaths>"
        "<admissiblePath><linkId>ab</linkId></admissiblePath></admissiblePaths></demand>"
    )
    for reading in (read(text), read(samples.SNDLIB_XML.replace("</demand>", extras))):
        assert commodities_of(reading) == [("b", "a", 48)]
        assert reading.network.nodes[0].x == 1.5
        for words in ("no hop limits", "admissible paths are ignored", "routing unit"):
            assert words in notices_of(reading)
    assert "ignored" not in notices_of(read(samples.SNDLIB + "ADMISSIBLE_PATHS (\n)\n"))


@pytest.mark.parametrize(
    "model",
    [
        "?SNDlib native format; type: model; version: 1.0\nLINK_MODEL = {}\n",
        '<?xml version="1.0"?><model><linkModel>{}</linkModel></model>',
    ],
)
def test_sndlib_link_models(model):
    assert arcs_of(read(samples.SNDLIB, model.format("DIRECTED"))) == [("a", "b", 40, 0)]
    assert len(arcs_of(read(model.format("UNDIRECTED"), samples.SNDLIB))) == 2


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('// roads\nstrict graph "my roads" {\n a -- b [capacity=1]\n}', "DOT"),
        ("digraph{a->b}", "DOT"),
        ('*Vertices 2\n1 "a"\n2 "b"\n*Arcs\n1 2 5\n', "Pajek"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5\n", "Matrix Market"),
        ('# a remark, "quoted\nset ARCS := (s,a) (a,t);\nparam cap := s a 5, a t 3;', "AMPL"),
        ("flowchart TD\n s -->|5| a\n", "Mermaid"),
        (" MULTIGEN.DAT:\n 2 1 1\n 1 2 9 5 9 1 1\n 1 2 3\n", "Canad"),
        ("c result\ns 7\nc flows\nf 1 2 3\n", "DIMACS solution"),
        ('<net version="1.9"><edge id="a" from="1" to="2"/></net>', "SUMO"),
        ('{"type": "FeatureCollection", "features": [{"properties": {"name": 1}}]}', "GeoJSON"),
    ],
)
def test_a_format_that_is_not_read_is_named(text, name):
    assert name in refusal(text)
    assert "quote" not in refusal(text)
