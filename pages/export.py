import streamlit as st

from mcf_core.errors import LimitError
from mcf_core.exports import documents, drawing
from mcf_core.tables import readable_table, table_names
from mcf_core.ui import jobs, parts, state

parts.heading("For papers and slides", state.options())
parts.require_commodities()
solution = jobs.solved().solution
network = solution.network
with st.container(horizontal=True, vertical_alignment="center"):
    parts.download("All tables, for Excel", "tables.xlsx", lambda: documents.workbook(solution))
    st.caption("For a figure as SVG, point at it on its page and use the disk button at its edge.")
kinds = ["Network in TikZ", "Layer in TikZ", "Table in LaTeX", "Python"]
if solution.horizon is None:
    kinds.remove("Layer in TikZ")
kind = st.segmented_control("Source text", kinds, default=kinds[0], required=True)
if kind == "Network in TikZ":
    try:
        parts.source("network.tex", drawing.network_tikz(network, solution.options.static))
    except LimitError as error:
        parts.notices([str(error)])
elif kind == "Layer in TikZ":
    names = [each.name for each in network.commodities]
    chosen = names.index(st.selectbox("Commodity", names, width=300))
    parts.source("layer.tex", drawing.layer_tikz(solution, chosen))
elif kind == "Table in LaTeX":
    name = st.selectbox("Table", table_names(solution), 1, width=300)
    rows = readable_table(solution, name)
    if len(rows) > 1_000:
        st.caption(f"The first 1,000 of {len(rows):,} rows.")
    parts.source(f"{name}.tex", documents.latex_table(rows.head(1_000)))
else:
    parts.source("reproduce.py", documents.python_program(solution))
