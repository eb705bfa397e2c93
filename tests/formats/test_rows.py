"""Lines that are not arcs are never read as arcs, and the user can mark the lines that are."""

import random
import re

import pytest

from mcf_core import InputError
from mcf_core.cli import main
from mcf_core.formats import ReadOptions, Rows
from mcf_core.formats.reader import grids
from tests.formats.samples import arcs_of, commodities_of, notices_of, read, refusal, xlsx
from tests.formats.test_damage import SAMPLES, damaged, survives

ARCS = [("1", "2", 5, 0), ("2", "3", 3, 0), ("1", "3", 4, 0)]
AMPL = "set NODES := 1 2 3;\nparam: ARCS: cap :=\n  1 2 5, 2 3 3\n  1 3 4;\n"
CANAD = " MULTIGEN.DAT:\n 3 3 1\n 1 2 9 5 70 1 1\n 2 3 9 3 70 1 2\n 1 3 9 4 70 1 3\n 1 3 6\n"
TAGGED = "ARC 1 2 5\nARC 2 3 3\nDEMAND 1 3 6\nARC 1 3 4\n"
SOLVER = [
    ["", "Maximum flow"],
    [],
    ["", "From", "To", "Flow", "", "Capacity (veh/h)", "", "Node", "Net flow", "Supply"],
    ["", 1, 2, 3, "<=", 5, "", 1, 7, 6],
    ["", 2, 3, 3, "<=", 3, "", 3, -7, -6],
    ["", 1, 3, 4, "<=", 4],
    ["", "Total flow", "", 7],
]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (AMPL, "arcs=3-4:tail,head,capacity,tail,head,capacity"),
        ("param cap :=\n['1','2'] 5\n[2,3] 3\n[1,3] 4;", "arcs=2-"),
        ("graph LR\n 1 -->|5| 2\n 2 -->|3| 3\n 1 -->|4| 3", "arcs=2-:from,capacity,to"),
        (
            "digraph {\n1 -> 2 [cap=5];\n2 -> 3 [cap=3];\n1 -> 3 [cap=4];\n}",
            "arcs=2-4:tail,head,-,capacity",
        ),
        ("Plan;;\nfrom;to;capacity\n1;2;5,0\n2;3;3\n1;3;4\n9;9;9", "arcs=2-5"),
        ("param cap: 1 2 3 :=\n 1 . 5 4\n 2 . . 3\n 3 . . . ;", "arcs=1-4"),
        ("3 nodes\n0 5 4\n0 0 3\n0 0 0\nend 1 2", Rows("arcs", range(2, 5))),
    ],
)
def test_marked_lines_are_the_arcs(text, rows):
    assert sorted(arcs_of(read(text, rows=[rows]))) == sorted(ARCS)


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        (CANAD, ["arcs=3-5:tail,head,-,capacity", "commodities=6-"]),
        (TAGGED, ["arcs=ARC", "commodities=demand"]),
        (TAGGED, ["arcs=arc:tail,head,capacity", "commodities=DEMAND:-,source,sink,demand"]),
        (xlsx(Model=SOLVER), ["arcs=4-6:tail=B,head=C,capacity=F", "nodes=4-6:node=8,supply=10"]),
    ],
    ids=["Canad", "tags", "tags and roles", "Excel Solver"],
)
def test_marked_arcs_and_commodities(content, rows):
    reading = read(content, rows=rows)
    assert (arcs_of(reading), commodities_of(reading)) == (ARCS, [("1", "3", 6)])


def test_a_marked_column_keeps_the_unit_of_its_header():
    reading = read(xlsx(Model=SOLVER), rows="arcs=4:tail=B,head=C,capacity=F", step_seconds=1800)
    assert arcs_of(reading) == [("1", "2", 2.5, 0)]


def test_what_is_left_unmarked_gets_a_notice():
    notices = notices_of(read(AMPL, rows="arcs=3:tail,head,capacity"))
    assert "first in line 3. If a line holds several arcs, repeat the roles" in notices
    assert "lines 1,4 are not marked, and so not read." in notices


def test_a_mark_names_its_file_or_sheet_among_several():
    book, trips = ("a.xlsx", xlsx(Report=[[1, 2, 3]], Model=SOLVER)), "from,to,demand\n1,3,6\n"
    mark = "arcs=4-6:tail=B,head=C,capacity=F"
    assert arcs_of(read(book, rows=f"Model:{mark}")) == ARCS
    reading = read(book, trips, rows=f"a.xlsx, sheet Model:{mark}")
    assert (arcs_of(reading), commodities_of(reading)) == (ARCS, [("1", "3", 6)])
    assert "Name one of 'Report' and 'Model'" in refusal(book, rows=mark)
    assert "Name one of a.xlsx and file2" in refusal(book, trips, rows=mark)


def test_the_grid_has_the_lines_and_columns_that_marks_count():
    files = [("a.dat", AMPL.encode()), ("b.xlsx", xlsx(Model=SOLVER))]
    text, sheet = grids(files, ReadOptions())
    assert text.rows[2:] == [(3, ["1", "2", "5", "2", "3", "3"]), (4, ["1", "3", "4"])]
    assert (sheet.name, sheet.rows[2][0]) == ("b.xlsx, sheet Model", 4)
    assert sheet.rows[2][1][:6] == ["", "1", "2", "3", "<=", "5"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("5-7", "Write KIND=LINES:ROLES"),
        ("arcs=3:tail,head,size", "'size' is not a role of the arcs"),
        ("arcs=3:tail=0", "'0' is not a column"),
        ("arcs=3:tail=1,head=1", "Column 1 is given two roles"),
        ("arcs=70-80", "file1: there is nothing in lines 70-80. Mark lines from 1 to 4"),
        ("arcs=edge", "no line starts with the tag 'edge'"),
        ("arcs=2-4:tail,head,capacity", "file1, line 2: capacity is 'cap'"),
        ("arcs=3:tail,-,capacity", "no column is recognised as the head"),
    ],
)
def test_a_faulty_mark_is_explained(rows, message):
    assert message in refusal(AMPL, rows=[rows])


def test_rows_need_a_kind_and_lines():
    for kind, lines in (("links", "1"), ("arcs", []), ("arcs", [1.5])):
        with pytest.raises(InputError):
            Rows(kind, lines)


@pytest.mark.parametrize("name", ["bare", "semicolons", "json", "graphml", "dimacs"])
def test_marks_on_damaged_text_give_a_network_or_our_own_error(name):
    rng = random.Random(name)
    marks = ["arcs=2-", "arcs=a", "arcs=1-3:tail,head,capacity,transit"]
    opened = [survives(damaged(SAMPLES[name], rng), rows=rng.choice(marks)) for _ in range(60)]
    assert not all(opened)


@pytest.mark.parametrize("counts", ["3 3", "3", "3 3 1", "3 3 1 3", "3 3 0 0 0"])
def test_a_line_of_counts_is_recognised(counts):
    assert arcs_of(read(f"{counts}\n1 2 5\n2 3 3\n1 3 4\n")) == ARCS


def assert_refused_with_marks_that_open_it(text, fault, demands):
    message = refusal(text)
    assert fault in message
    suggested = re.findall(r"--rows ([^\s)]+)", re.search(r"\([^()]*--rows.*?\)", message)[0])
    reading = read(text, rows=suggested)
    assert arcs_of(reading) == ARCS
    assert [demand for *_, demand in commodities_of(reading)] == demands


@pytest.mark.parametrize(
    ("text", "fault", "demands"),
    [
        ("4 3 1\n1 2 5\n2 3 3\n1 3 4\n", "line 1 may be an arc, or may count", []),
        ("3 3 1\n1 2 5\n2 3 3\n1 3 4\n1 3 6\n", "line 1 may be an arc", [6]),
        ("3 3 1\n1 2 5 0\n2 3 3 0\n1 3 4 0\n1 3 6\n", "line 1 may be an arc", [6]),
        ("3 3\n1 2 5\n2 3 3\n1 3 4\n1 3 6\n", "the counts above the table give 3 arcs", [6]),
        ("1,2,5,0\n2,3,3,0\n1,3,4,0\n1,3,6\n", "line 4 has 3 values where others have 4", [6]),
        ("1 2 5\n2 3 3\n1 3 4\n1 3\n", "line 4 has 2 values", [None]),
        ("1 2 5\n2 3 3\n1 3 4\nWanted\n1 3 6\n", "line 4 has 1 value", [6]),
        ("u,v,cap,time\n1,2,5,0\n2,3,3,0\n1,3,4,0\n\n1,3,6\n", "from 6 on are set apart", [6]),
        ("1 2 5\n2 3 3\n1 3 4\n\n1 3 6\n", "from 5 on are set apart", [6]),
        ("1 2 5\n2 3 3\n1 3 4\n# Bedarf\n1 3 6\n", "from 5 on are set apart", [6]),
        ("u,v,cap,time\n1,2,5,0\n2,3,3,0\n1,3,4,0\n1,3,6,\n", "from 5 on have fewer values", [6]),
        ("u v cap cost\n1 2 5 9\n2 3 3 9\n1 3 4 9\n1 3 6\n", "from 5 on have fewer values", [6]),
        ("1 -> 2 5 0\n2 -> 3 3 0\n1 -> 3 4 0\n1 -> 3 6\n", "from 4 on have fewer values", [6]),
        ("a 1 2 5\na 2 3 3\na 1 3 4\n", "seems to start with a tag", []),
    ],
)
def test_a_doubtful_line_is_refused_with_marks_that_open_the_file(text, fault, demands):
    assert_refused_with_marks_that_open_it(text, fault, demands)


def test_demands_under_their_own_header_need_no_empty_line():
    reading = read("from,to,capacity\n1,2,5\n2,3,3\n1,3,4\norigin,destination,demand\n1,3,6\n")
    assert (arcs_of(reading), commodities_of(reading)) == (ARCS, [("1", "3", 6)])


def test_a_demand_among_arrows_is_no_arc():
    assert "line 3" in refusal("s -> a 5\na -> t 3\ndemand s -> t 9\n")


def test_lines_set_apart_can_be_marked_as_arcs():
    text = "1 2 5\n2 3 3\n\n1 3 4\n"
    assert "mark all as arcs (--rows arcs=1-4)" in refusal(text)
    assert arcs_of(read(text, rows="arcs=1-4")) == ARCS


@pytest.mark.parametrize(
    "text",
    [
        "from,to,capacity\n1,2,5\n2,3,3\n\n1,3,4\n",
        "from,to,capacity\n1,2,5\n2,3,3\n,,\n1,3,4\n",
        "# roads\n1 -> 2 5\n2 -> 3 3\n\n1 -> 3 4\n",
    ],
)
def test_an_empty_line_under_a_header_or_among_arrows_only_gets_a_notice(text):
    reading = read(text)
    assert arcs_of(reading) == ARCS
    assert "from 5 on are set apart" in notices_of(reading)


@pytest.mark.parametrize(
    "files",
    [
        ["1 2 5\n1 3 4\n\n2 3 3\n"],
        ["1 2 5\n\n2 3 3\n1 3 4\n"],
        ["u,v,cap,time\n1,2,5,0\n2,3,3,0\n\n1,3,4,0\n"],
        ["u,v,cap\n1,2,5\n2,3,3\n\n1,3,4\n", "source,sink,demand\n1,3,6\n"],
        ["u,v,cap,time\n1,2,5,0\n1,3,4,0\n2,3,3,\n"],
        ["1,2,5,0,High Street\n2,3,3,0,Mill Lane\n1,3,4,0,Bypass\n"],
    ],
    ids=["no path", "new node", "too wide", "demands elsewhere", "empty time", "names behind"],
)
def test_lines_that_can_only_be_arcs_are_not_asked_about(files):
    assert sorted(arcs_of(read(*files))) == sorted(ARCS)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("u,v,cap,time\n1,2,5,1\n2,3,3", "from 3 on have fewer values"),
        ("u v cost cap time\n1 2 9 5 1\n2 3 3 1\n1 3 9 4 1", "row 3: it has 4 values"),
        ("type,from,to,value\narc,1,2,5\ndemand,1,2,9", "the type of row 3 is 'demand'"),
        ("LINK s a 5\nLINK a t 3\nDEMAND s t 9", "--rows arcs=LINK --rows commodities=DEMAND"),
    ],
)
def test_other_doubtful_lines(text, fault):
    assert fault in refusal(text)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("1 2 9 5 70\n2 3 9 3 70\n1 3 9 4 70", "the lines have 5 values"),
        ("1 2 0 5\n2 3 0 3\n1 3 0 4", "column 3 is all 0"),
        ("1 1 2 5\n2 2 3 3\n3 1 3 4", "column 1 may number the arcs"),
        ("From_To_Cost_Capacity:\n1 2 9 5\n2 3 9 3\n1 3 9 4", "speaks of a cost"),
    ],
)
def test_columns_without_a_header_are_asked_about_if_their_order_is_in_doubt(text, doubt):
    assert_refused_with_marks_that_open_it(text, doubt, [])


def test_the_flag(tmp_path, capsys):
    (tmp_path / "c33.dow").write_text(CANAD)
    marks = ["--rows", "arcs=3-5:tail,head,-,capacity", "--rows", "commodities=6"]
    assert main(["solve", str(tmp_path / "c33.dow"), *marks, "--json"]) == 0
    assert '"value": 7.0' in capsys.readouterr().out


@pytest.mark.parametrize(
    "text",
    [
        "# arcs\n1 2 5\n2 3 3\n1 3 4\n# demands\n1 3 6\n",
        "ARCS\n1 2 5\n2 3 3\n1 3 4\nDEMANDS\n1 3 6\n",
        "1 2 5\n2 3 3\n1 3 4\n\nOD pairs:\n1 3 6\n",
        "# from to capacity\n1 2 5\n2 3 3\n1 3 4\n# source sink demand\n1 3 6\n",
        "from,to,capacity\n1,2,5\n2,3,3\n1,3,4\n# Commodities\n1,3,6\n",
        "from,to,capacity\n1,2,5\n2,3,3\n1,3,4\nDemands\nsource,sink,demand\n1,3,6\n",
        "arcs = [(1, 2, 5), (2, 3, 3), (1, 3, 4)]\ndemands = [(1, 3, 6)]\n",
        "E = [\n (1, 2, 5),\n (2, 3, 3),\n (1, 3, 4),\n]\ntrips = [\n (1, 3, 6),\n]\n",
    ],
)
def test_lines_under_a_caption_for_demands_are_commodities(text):
    reading = read(text)
    assert (arcs_of(reading), commodities_of(reading)) == (ARCS, [("1", "3", 6)])


def test_a_remark_that_mentions_demand_is_no_caption():
    assert arcs_of(read("1 2 5\n# high demand here\n2 3 3\n1 3 4\n")) == ARCS


def test_a_second_list_of_tuples_is_not_taken_for_arcs():
    assert "line 2" in refusal("E = [(1, 2, 5), (2, 3, 3), (1, 3, 4)]\nK = [(1, 3, 6)]\n")


@pytest.mark.parametrize(
    "text",
    [
        "cap = {(1, 2): 5, (2, 3): 3, (1, 3): 4}",
        "E = {(1,2,5), (2,3,3), (1,3,4)}",
        "c(1,2) = 5, c(2,3) = 3\nc(1,3) = 4",
        "(1, 2): (5, 0)\n(2, 3): (3, 0)\n(1, 3): (4, 0)",
        "[1,2,5]\n[2,3,3]\n[1,3,4]",
        "{1,2,5},\n{2,3,3},\n{1,3,4}",
        "1 -> 2 5\n3 <- 2 3\n3 ← 1 4",
        "1) 1 -> 2 5\n2) 2 -> 3 3\n3) 1 -> 3 4",
        "- 1 → 2, 5\n- 2 → 3, 3\n- 1 → 3, 4",
        "My roads\n1 -> 2 cap=5\n2 -> 3 cap=3\n1 -> 3 time=0 cap=4",
        "1 -> 2 time=0 cap=5\n2 -> 3 capacity 3\n1 -> 3 u=4",
    ],
)
def test_tuples_and_arrows_as_people_write_them(text):
    assert arcs_of(read(text)) == ARCS


@pytest.mark.parametrize(
    ("text", "fault", "demands"),
    [
        (CANAD, "a Canad instance", [6]),
        (CANAD.partition("\n")[2], "a Canad instance", [6]),
        ("c a remark\np small 3 3 1\nd 1 3 6\na 1 2 5\na 2 3 3\na 1 3 4\n", "a tag", [6]),
        ("flowchart TD\n 1((Start)) -- 5 --> 2[Mid]\n 2 -- 3 --> 3\n 1 -- 4 --> 3", "Mermaid", []),
        (AMPL, "AMPL", []),
        ("param: E: COST_E CAP_E :=\n1,2 9 5\n2,3 9 3\n1,3 9 4\n;", "AMPL", []),
        ("digraph {\n1 -> 2 [label=5]\n2 -> 3 [label=3]\n1 -> 3 [label=4]\n}", "DOT", []),
        ("1 -->|5| 2\n2 -->|3| 3\n1 -->|4| 3", "Mermaid", []),
    ],
)
def test_the_marks_suggested_for_a_format_open_the_file(text, fault, demands):
    assert_refused_with_marks_that_open_it(text, fault, demands)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("param u :=\n[1, *] 2 5 3 4\n[2, 3] 3;", "arcs=2-3:tail,head,capacity,head,capacity"),
        ("param u :=\n# i j u\n1 2 5 # 2 lanes\n2 3 3\n# 1 3 9\n1 3 4\n;", "arcs=2-7"),
        ("A = {\n<1, 2, 9, 5>,\n<2, 3, 9, 3>,\n<1, 3, 9, 4>\n};", "arcs=2-4:tail,head,-,capacity"),
        ("1 & 2 & 5 \\\\\n2 & 3 & 3 \\\\\n1 & 3 & 4 \\\\", "arcs=1-3:tail,head,capacity"),
        ("| Arc | u |\n|---|---|\n| (1,2) | 5 |\n| (2,3) | 3 |\n| (1,3) | 4 |", "arcs=3-"),
    ],
    ids=["AMPL slices", "AMPL comments", "OPL", "LaTeX", "Markdown"],
)
def test_marked_lines_in_other_notations(text, rows):
    assert sorted(arcs_of(read(text, rows=rows))) == sorted(ARCS)


def test_marked_supplies_and_missing_values_of_ampl():
    text = (
        "param: c u :=\n1 2 . 5\n2 3 7 .\n1 3 . 4;\nparam b :=\n1 6\n3 -6;\n"
        "param b: p q :=\n1 6 1\n2 . -1\n3 -6 . ;"
    )
    arcs = "arcs=2-4:tail,head,-,capacity"
    reading = read(text, rows=[arcs, "nodes=6-7"], default_capacity=3)
    assert (arcs_of(reading), commodities_of(reading)) == (ARCS, [("1", "3", 6)])
    reading = read(text, rows=[arcs, "nodes=8-"], default_capacity=3)
    assert commodities_of(reading) == [("1", "3", 6), ("1", "2", 1)]


def test_wide_marked_lines_need_their_roles():
    assert "7 values, so it is unclear which is the capacity" in refusal(CANAD, rows="arcs=3-5")


def test_the_tails_of_a_chain_are_not_taken_for_ids():
    assert "may number the arcs or hold their tails" in refusal("1 2 9 5 7\n2 3 9 3 7\n")
    assert "line" in refusal("1 1 2 1 5\n2 2 3 8 3\n3 # remark\n", rows="arcs=1-")
    assert arcs_of(read("1 1 2 5 0\n2 2 3 3 0\n3 1 3 4 0\n")) == ARCS


def test_a_marked_column_keeps_a_unit_without_brackets():
    text = "from,to,capacity_vph,time_sec\n1,2,600,120\n"
    reading = read(text, rows="arcs=2:tail,head,capacity,transit", step_seconds=60)
    assert arcs_of(reading) == [("1", "2", 10, 2)]


def test_a_lone_count_that_is_too_small_for_the_nodes_counts_the_arcs():
    assert "(--rows arcs=2-3 --rows commodities=4)" in refusal("2\n1 2 5\n2 3 3\n1 3 6\n")


@pytest.mark.parametrize(
    "ends", ["param s:= 1;\nparam t := 3 ;", "param exit := 3;\n\nparam entr := 1;"]
)
def test_ampl_names_its_source_and_sink_on_two_lines(ends):
    text = f"{ends}\nparam b :=\n1 0;\nparam: c l u :=\n1 2 9 0 5\n2 3 9 0 3\n1 3 9 0 4 ;"
    assert_refused_with_marks_that_open_it(text, "AMPL", [None])
    marks = re.findall(r"--rows ([^\s)]+)", refusal(text))
    assert commodities_of(read(text, rows=marks)) == [("1", "3", None)]


def test_the_marks_suggested_for_a_solver_layout_open_it():
    book = xlsx(Model=SOLVER)
    assert_refused_with_marks_that_open_it(book, "row 7", [])
