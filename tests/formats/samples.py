"""One small network written in every format, and shorthands for reading."""

import io
import json
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import networkx as nx
import pytest
import xlsxwriter

from mcf_core import InputError
from mcf_core.formats import ReadOptions, export, read_files
from tests.cases import network_of

ARCS = [("Zürich", "New York", 4.5, 2), ("NA", "New York", 1250.25, 0), ("New York", "007", 5, 1)]
NETWORK = network_of(ARCS, [("Zürich", "007", 20), ("NA", "007", None)], horizon=6)

TNTP_NET = """<NUMBER OF ZONES> 2
<NUMBER OF NODES> 4
<FIRST THRU NODE> 3
<NUMBER OF LINKS> 4
<END OF METADATA>

~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\t;
\t1\t3\t1800\t2\t2\t0.15\t;
\t3\t4\t1000\t3\t3.2\t0.15\t;
\t4\t2\t900\t1\t0\t0.15;
\t2\t1\t600\t1\t1\t0.15\t;
"""
TNTP_TRIPS = """<NUMBER OF ZONES> 2
<TOTAL OD FLOW> 85.5
<END OF METADATA>

Origin 1
  1 : 5.0;  2 : 30.5;
Origin 2
  1 : 50.0;  2 : 0.0;
"""
TNTP_NODES = "Node\tX\tY\t;\n1\t0\t0\t;\n2 \t3.5 \t \t-1 \t;\n3\t1\t1\t;\n4\t2\t1\t;\n"
DIMACS = "c a remark\np max 4 3\nn 0 s\nn 3 t\na 0 1 7\na 1 3 5\na 0 3 2\n"
SNDLIB = """?SNDlib native format; type: network; version: 1.0
NODES (
  a ( 1.5 2 )
  b ( 3 4 )
)
LINKS (
  ab ( a b ) 40.00 0.00 0.00 0.00 ( 155.00 9.00 622.00 20.00 )
)
DEMANDS (
  d1 ( b a ) 1 12.00 UNLIMITED
)
"""
SNDLIB_XML = """<?xml version="1.0"?><network xmlns="http://sndlib.zib.de/network">
<networkStructure><nodes>
<node id="a"><coordinates><x>1.5</x><y>2</y></coordinates></node>
<node id="b"><coordinates><x>3</x><y>4</y></coordinates></node></nodes>
<links><link id="ab"><source>a</source><target>b</target>
<preInstalledModule><capacity>40</capacity></preInstalledModule></link></links></networkStructure>
<demands><demand id="d1"><source>b</source><target>a</target><demandValue>12</demandValue></demand>
</demands></network>"""


def read(*contents, **options):
    """Files named file1, file2, …, so that no name gives a hint; or (name, content) pairs."""
    named = [
        each if isinstance(each, tuple) else (f"file{number}", each)
        for number, each in enumerate(contents, 1)
    ]
    files = [(name, data.encode() if isinstance(data, str) else data) for name, data in named]
    return read_files(files, ReadOptions(**options))


def refusal(*contents, **options):
    with pytest.raises(InputError) as caught:
        read(*contents, **options)
    return str(caught.value)


def arcs_of(reading):
    return [(arc.tail, arc.head, arc.capacity, arc.transit) for arc in reading.network.arcs]


def commodities_of(reading):
    return [(each.source, each.sink, each.demand) for each in reading.network.commodities]


def notices_of(reading):
    return "\n".join(reading.notices)


def xlsx(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def ods_row(cells, repeats=1, cell_repeats=1):
    def cell(value):
        start = f'<table:table-cell table:number-columns-repeated="{cell_repeats}" '
        if isinstance(value, str):
            text = f"<text:p>{escape(value)}</text:p>"
            return f'{start}office:value-type="string">{text}</table:table-cell>'
        return f'{start}office:value-type="float" office:value="{value}"/>'

    inner = "".join(map(cell, cells))
    return f'<table:table-row table:number-rows-repeated="{repeats}">{inner}</table:table-row>'


def ods(rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Sheet1">{"".join(rows)}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<m/>", "content.xml": content})


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def graph(kind=nx.DiGraph):
    return kind((tail, head, {"capacity": u, "transit": time}) for tail, head, u, time in ARCS)


def text_samples():
    return {
        **{kind: export(NETWORK, kind)[1] for kind in ("json", "csv", "graphml")},
        **{
            name: text.encode()
            for name, text in {
                "gml": "\n".join(nx.generate_gml(graph())),
                "node-link": json.dumps(nx.node_link_data(graph()), indent=1),
                "tntp net": TNTP_NET,
                "tntp trips": TNTP_TRIPS,
                "tntp nodes": TNTP_NODES,
                "dimacs": DIMACS,
                "sndlib": SNDLIB,
                "sndlib xml": SNDLIB_XML,
                "semicolons": "Net\n\nFrom;To;Cap (veh/h);Time\na;b;1.200,5;0:05\nb;c;inf;0\n",
                "bare": "1 2 4 1\n2 3 5 2\n1 3 1 0\n",
                "arrows": "a -> b 4 2\nb <-> c 5\n",
                "tuples": "(a, b, 4, 2)\n(b, c, 5, 1), (a, c, 1, 1)\n",
                "periods": "from,to,first,last,capacity\na,b,,,4\na,b,1,2,0\nb,c,3,,5\n",
                "extension cells": "from,to,capacity,schedule\na,c,4,1 to 2: 0\nb,c,5,\n\n"
                "source,sink,priority\na: 3; b,c,2\n",
                "version 2": (Path(__file__).parent / "version_2/saved.json").read_text("utf-8"),
                "matrix": "3\n0 4 1\n0 0 5\n0 0 0\n",
                "labelled matrix": ",a,b,c\na,0,4,1\nb,,0,5\nc,-,0,0\n",
            }.items()
        },
    }
