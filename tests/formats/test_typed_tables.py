"""Tables as people save and type them give the same network as a clean file."""

import json
import unicodedata

import pytest

from mcf_core import InputError
from mcf_core.formats.tables.cells import parse_number
from tests.formats.samples import (
    ARCS,
    arcs_of,
    commodities_of,
    notices_of,
    ods,
    ods_row,
    read,
    refusal,
    xlsx,
)

HEADER = "tail,head,capacity,transit\n"
BODY = "Zürich,New York,4.5,2\nNA,New York,1250.25,0\nNew York,007,5,1\n"
CLEAN = HEADER + BODY
SPACED = """Zürich "New York" 4.5 2\nNA  "New York"  1250.25 0\n"New York" 007 5 1\n"""
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
SPELLINGS = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": "tail head capacity transit\n" + SPACED,
    "spaces and units": "From To Capacity (veh/h) Time (min)\n" + SPACED,
    "spaces, no header": SPACED,
    "spaces, decimal commas": SPACED.replace(".", ","),
    "spaces, title": "Roads from here to there\ntail head capacity transit\n" + SPACED,
    "spaces, title with a year": "City roads in 2024\ntail head capacity transit\n" + SPACED,
    "spaces, remark": "# flows from A to B\n" + SPACED,
    "spaces, counts first": "4 3\n" + SPACED,
    "padded": CLEAN.replace(",", " , "),
    "sep line": "sep=;\n" + EUROPEAN,
    "sep line, bars": "sep=|\n" + CLEAN.replace(",", "|"),
    "decimal commas": EUROPEAN,
    "quoted decimal commas": CLEAN.replace("4.5", '"4,5"').replace("1250.25", '"1250,25"'),
    "thousands points": EUROPEAN.replace("1250", "1.250"),
    "thousands spaces": EUROPEAN.replace("1250", "1\u202f250"),
    "thousands apostrophes": CLEAN.replace("1250", "1'250"),
    "thousands commas": CLEAN.replace("1250.25", '"1,250.25"'),
    "capitals": HEADER.upper() + BODY,
    "units": "From node,To node,Capacity (veh/h),Travel time [min]\n" + BODY,
    "units run in": "source_id,target_id,capacity_veh_per_h,travel_time_min\n" + BODY,
    "units beside": HEADER + BODY.replace("\n", " min\n"),
    "row of units": HEADER + ",,veh,steps\n" + BODY,
    "synonyms": "Origin,Destination,Max capacity,Duration\n" + BODY,
    "symbols": "v,w,u,τ\n" + BODY,
    "commented header": "# " + CLEAN,
    "no header": BODY,
    "no header, ids": "".join(f"e{n},{row}\n" for n, row in enumerate(BODY.splitlines(), 1)),
    "title": "Road network of 2024\n\n" + CLEAN,
    "padded title": "Roads,,,\nExported,2024,,\n,,,\n" + CLEAN,
    "title, no header": "My roads\n" + BODY,
    "empty rows": "\n" + CLEAN.replace("\n", "\n\n,,,\n"),
    "margin": "".join(f",{row}\n" for row in CLEAN.splitlines()),
    "extra columns": "cost," + HEADER + "".join(f"9,{row}\n" for row in BODY.splitlines()),
    "totals": CLEAN + "Total,,1259.75,3\n",
    "footnote": CLEAN + "\nSource: the city\n",
    "old line ends": CLEAN.replace("\n", "\r"),
    "separate accents": unicodedata.normalize("NFD", CLEAN),
    "code fence": f"```csv\n{CLEAN}```\n",
    "Markdown": "".join(
        f"| {row.replace(',', ' | ')} |\n" for row in (HEADER + "--,--,--,--\n" + BODY).splitlines()
    ),
    "tuples": "".join(f"({row}),\n" for row in BODY.splitlines()),
    "tuples in a list": f"arcs = {ARCS!r}",
    "pairs": "(Zürich, New York): 4.5, 2\n(NA, New York): 1250.25, 0\n(New York, 007) = (5, 1)\n",
    "Portuguese": "origem,destino,capacidade,tempo\n" + BODY,
    "Spanish": "Nodo de origen,Nodo de destino,Capacidad,Tiempo de viaje\n" + BODY,
    "Italian": "Da,A,Capacità,Durata\n" + BODY,
    "lists in JSON": json.dumps(ARCS),
    "French": "Nœud de départ,Nœud d'arrivée,Capacité,Temps de parcours\n" + BODY,
    "Dutch": "Van,Naar,Capaciteit,Reistijd\n" + BODY,
    "Polish": "Źródło,Cel,Przepustowość,Czas\n" + BODY,
    "arrows": "Zürich -> New York: 4.5, 2\nNA → New York 1250.25 0\nNew York->007 5 1\n",
}
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"]


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_clean_network(name):
    assert read(SPELLINGS[name]).network == read(CLEAN).network


def test_a_clean_table_is_taken_as_it_is_without_a_notice():
    reading = read(CLEAN)
    assert arcs_of(reading) == ARCS
    assert (reading.notices, reading.network.step_seconds) == ((), None)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_usual_encodings(encoding):
    assert arcs_of(read(CLEAN.encode(encoding))) == ARCS


@pytest.mark.parametrize(
    ("encoding", "tail", "head"),
    [
        ("cp1251", "Москва", "Казань"),
        ("gbk", "北京", "上海"),
        ("cp932", "とうきょう", "大阪"),
        ("gbk", "仓库", "t"),
        ("cp949", "서울", "부산"),
        ("cp1254", "İzmir", "Eskişehir"),
        ("cp1255", "חיפה", "אילת"),
        ("cp1250", "Łódź", "Gdańsk"),
        ("cp1252", "São Paulo", "Århus"),
    ],
)
def test_a_code_page_is_guessed_aloud_and_can_be_named(encoding, tail, head):
    data = f"from,to,capacity\n{tail},{head},4\n".encode(encoding)
    assert "--encoding" in notices_of(read(data))
    assert arcs_of(read(data)) == arcs_of(read(data, encoding=encoding)) == [(tail, head, 4, 0)]


def test_workbooks():
    rows = [["From", "To", "Capacity", "Transit"], *ARCS]
    notes = [["Made in 2024"], ["by", "the planning office"]]
    trips = [["Trips"], [], ["From", "To", "Demand"], ["NA", "007", 3]]
    reading = read(xlsx(Notes=notes, One=trips, Two=[[], *(["", *row] for row in rows)]))
    assert (arcs_of(reading), commodities_of(reading)) == (ARCS, [("NA", "007", 3)])
    assert "sheet Notes: not used" in notices_of(reading)
    assert arcs_of(read(ods(map(ods_row, rows)))) == ARCS
    assert arcs_of(read(xlsx(Sheet=[[1, 2, 3.5]]))) == [("1", "2", 3.5, 0)]


@pytest.mark.parametrize("names", [("Start", "End"), ("s", "t"), ("null", "None"), ("#1", "#2")])
def test_a_first_arc_is_not_taken_for_a_header_or_a_comment(names):
    assert arcs_of(read("{},{},5\nx,y,6\n".format(*names))) == [(*names, 5, 0), ("x", "y", 6, 0)]


def test_each_guess_gets_a_notice():
    assert "no header" in notices_of(read(BODY))
    assert "'Road network of 2024'" in notices_of(read(SPELLINGS["title"]))
    assert "decimal comma" in notices_of(read(EUROPEAN))
    assert "'Total'" in notices_of(read(SPELLINGS["totals"]))
    assert "'weight' is read as the capacity" in notices_of(read("source,target,weight\na,b,1\n"))
    for twin in ("B", "b.", "ｂ"):
        assert f"'b' and '{twin}' are two nodes" in notices_of(read(f"a,b,1\n{twin},c,1\n"))
    assert "first in row 3" in notices_of(read(HEADER + "a,b,1,1\nb,c,1,\n"))
    assert "row 2" in notices_of(read("a,b,1\n#b,c,1\n"))
    table = read(SPELLINGS["extra columns"]).tables[0]
    assert (table.kind, table.rows, table.unused) == ("arcs", 3, ("cost",))


def test_a_number_that_fits_both_marks_is_settled_by_evidence_or_asked_about():
    assert arcs_of(read('a,b,"1,200"\n'))[0][2] == 1200
    assert arcs_of(read("a;b;1,200\n"))[0][2] == 1.2
    assert arcs_of(read("a;b;1.200\nb;c;2,5\n"))[0][2] == 1200
    assert arcs_of(read("a;b;1.200;0.5\n"))[0][2] == 1.2
    assert "row 1: capacity ('column 3') is '1.200'" in refusal("a;b;1.200\n")
    assert "--decimal" in refusal("a\tb\t1,200\n")
    assert arcs_of(read("a;b;1.200\n", decimal=","))[0][2] == 1200
    assert arcs_of(read("a;b;1.200\n", decimal="."))[0][2] == 1.2


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("b,c,lots,1", "capacity is 'lots'"),
        ("b,c,-1,1", "capacity is '-1'"),
        ("b,c,NaN,1", "capacity is 'NaN'"),
        ("b,c,1e999,1", "capacity is '1e999'"),
        ("b,c,,1", "capacity is empty"),
        ("b,c,1,-2", "transit is '-2'"),
        ("b,c,1,inf", "transit is 'inf'"),
        (",c,1,1", "tail is empty"),
        ("b,#REF!,1,1", "head is '#REF!'"),
        ("b,c,4,5,1", "5 cells"),
        ('"b,c,1,1', "quote"),
    ],
)
def test_a_faulty_row_is_named(row, cause):
    message = refusal(("roads.csv", f"{HEADER}a,b,1,1\n\n{row}\nc,d,1,1\n"))
    assert message.startswith("roads.csv, row 4: ")
    assert cause in message


def test_a_faulty_first_row_is_not_taken_for_units_or_a_title():
    assert "row 2" in refusal(HEADER + "a,b,x,y\n1,2,3,4\n")
    assert "--column" in refusal("a1,b1,x\nb,c,3\n")


def test_repeated_ids():
    assert "row 3: Two arcs" in refusal("id,from,to,capacity\nx,a,b,1\nx,b,c,1\n")
    streets = read("name,from,to,capacity\nMain,a,b,1\nMain,b,c,1\n")
    assert [arc.id for arc in streets.network.arcs] == ["e1", "e2"]
    blanks = read("id,from,to,capacity\n,a,b,1\ne1,b,c,1\n")
    assert [arc.id for arc in blanks.network.arcs] == ["e2", "e1"]


def test_unknown_headers_are_picked_by_name_or_number():
    text = "Da,Verso,Portata,Costo\na,b,4,9\n"
    assert "'Da', 'Verso', 'Portata' and 'Costo'" in refusal(text)
    picks = {"tail": "da", "head": 2, "capacity": "Portata"}
    assert arcs_of(read(text, columns=picks)) == [("a", "b", 4, 0)]
    assert "no column 'Port'" in refusal(text, columns=picks | {"capacity": "Port"})
    assert arcs_of(read(CLEAN, columns={"transit": None}))[0][3] == 0


def test_a_cost_is_neither_capacity_nor_time():
    assert "--default-capacity" in refusal("from,to,cost\na,b,9\n")
    assert arcs_of(read("from,to,cost\na,b,9\n", default_capacity=2)) == [("a", "b", 2, 0)]
    assert arcs_of(read("a b\nb c\n", default_capacity=2)) == [("a", "b", 2, 0), ("b", "c", 2, 0)]


@pytest.mark.parametrize(
    "text",
    [
        "3\n0 4 1\n0 0 5\n0 0 0\n",
        "0,4,1\n0,0,5\n0,0,0\n",
        "0,4,1\n,,5\n0,,\n",
        "3\n0 4 1\n0 0 5\n0 0 0\n0 9 9\n0 0 9\n0 0 0\n",
        ",1,2,3\n1,,4,1\n2,,,5\n3,,,\n",
        "Capacities\nfrom/to;1;2;3\n1;-;4;1\n2;-;-;5\n3;-;-;-\n",
        "from\\to,1,2,3\n1,0,4,1\n2,0,0,5\n3,0,0,0\n",
        "  1 2 3\n1 0 4 1\n2 0 0 5\n3 0 0 0\n",
    ],
)
def test_capacity_matrices(text):
    reading = read(text)
    assert arcs_of(reading) == [("1", "2", 4, 0), ("1", "3", 1, 0), ("2", "3", 5, 0)]
    assert "matrix of capacities" in notices_of(reading)


def test_matrix_labels_that_look_like_headers():
    for first, last in ("ab", "st", ("source", "sink")):
        text = f",{first},{last},c\n{first},0,4,0\n{last},0,0,0\nc,0,0,0\n"
        assert arcs_of(read(text)) == [(first, last, 4, 0)]


def test_three_arcs_of_three_numbers_are_no_matrix_unless_told():
    square = "1 2 5\n2 3 4\n1 3 2\n"
    assert arcs_of(read(square))[0] == ("1", "2", 5, 0)
    assert len(arcs_of(read(square, matrix=True))) == 9
    assert "row 3" in refusal("5\n0 1 1 1 1\n0 0 1 1\n" + "0 0 0 0 0\n" * 3)


def test_files_in_any_order():
    arcs, trips = "from,to,capacity\na,b,4\n", ",a,b\na,0,7\nb,0,0\n"
    nodes = "node,lon,lat,storage\nb,1,2,yes\nlonely,,,\n"
    for files in ((arcs, trips, nodes), (nodes, trips, arcs)):
        reading = read(*files)
        assert commodities_of(reading) == [("a", "b", 7)]
        found = [(node.id, node.x, node.storage) for node in reading.network.nodes]
        assert found == [("b", 1, True), ("lonely", None, False), ("a", None, False)]


def test_tables_that_content_cannot_tell_apart():
    one, other = "a,b,4\nb,c,5\n", "a,c,9\n"
    assert "--table" in refusal(one, other)
    assert commodities_of(read(other, one, tables={"file2": "arcs"})) == [("a", "c", 9)]
    assert commodities_of(read(("demands.csv", other), one)) == [("a", "c", 9)]
    assert commodities_of(read("a,c\n", one)) == [("a", "c", None)]
    assert "each holds arcs" in refusal(CLEAN, CLEAN)
    assert "No file or sheet is called 'x'" in refusal(CLEAN, tables={"x": "skip"})
    assert "commodities, but no arcs" in refusal("source,sink,demand\na,b,1\n")
    assert "nodes, but no arcs" in refusal("id,x,y\na,1,1\n")


def test_tables_below_one_another():
    reading = read(f"Arcs\n{CLEAN}\nCommodities\nsource,sink,demand\nNA,007,3\n")
    assert (arcs_of(reading), commodities_of(reading)) == (ARCS, [("NA", "007", 3)])


@pytest.mark.parametrize("ends", ["node_1,node_2", "City A,City B", "i_node,j_node", "v1,v2"])
def test_ends_that_are_only_counted(ends):
    assert arcs_of(read(f"{ends},capacity\na,b,3\n")) == [("a", "b", 3, 0)]
    tail, head = ends.split(",")
    assert arcs_of(read(f"{head},capacity,{tail}\nb,3,a\n")) == [("a", "b", 3, 0)]


def test_a_matrix_with_labels_above_only():
    body = "0,0,8\n0,0,0\n0,4,0\n"
    assert arcs_of(read("p,q,r\n" + body)) == [("p", "r", 8, 0), ("r", "q", 4, 0)]
    assert arcs_of(read("7,8,9\n" + body, matrix=True)) == [("7", "9", 8, 0), ("9", "8", 4, 0)]
    assert len(arcs_of(read("7,8,9\n" + body))) == 4


def test_ids_saved_as_floats_meet_whole_ids_in_another_column():
    reading = read("from,to,capacity\n1,2.0,5\n2,3.0,4\n", commodities=[("1.0", 3)])
    assert arcs_of(reading) == [("1", "2", 5, 0), ("2", "3", 4, 0)]
    assert commodities_of(reading) == [("1", "3", None)]
    assert "ids such as '2.0' are read as '2'" in notices_of(reading)
    assert arcs_of(read("from,to,capacity\n1.0,1.1,5\n")) == [("1.0", "1.1", 5, 0)]
    assert "are two nodes" in notices_of(read("from,to,capacity\n1.0,2,5\n1,2,4\n"))


def test_a_workbook_with_one_sheet_goes_by_the_name_of_its_file():
    links, wanted = xlsx(Sheet=[[0, 5], [0, 0]]), xlsx(Sheet=[[0, 9], [0, 0]])
    reading = read(("a.xlsx", wanted), ("b.xlsx", links), tables={"b.xlsx": "arcs"})
    assert (arcs_of(reading), commodities_of(reading)) == ([("1", "2", 5, 0)], [("1", "2", 9)])


def test_a_list_of_names_with_spaces():
    network = read(CLEAN, "Name\nNew York\nOld Town Hall\n").network
    assert [node.id for node in network.nodes][:2] == ["New York", "Old Town Hall"]


def test_a_single_typed_cell_is_read_like_a_cell_of_a_file():
    typed = {"2,5": 2.5, ".7": 0.7, "3.9": 3.9, "1 200": 1200, "1.250": 1.25, "0,125": 0.125}
    assert {text: parse_number(text) for text in typed} == typed
    assert parse_number(" ") is None
    for text, message in {"1,250": "1250 or 1.25", "4 cars": "not a number"}.items():
        with pytest.raises(InputError, match=message):
            parse_number(text)
