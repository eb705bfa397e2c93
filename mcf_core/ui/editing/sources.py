"""Networks that need no file: the gallery and the generator."""

import streamlit as st

from mcf_core.examples import gallery
from mcf_core.examples.generator import generate
from mcf_core.figures.network import network_figure
from mcf_core.figures.thumbnail import thumbnail
from mcf_core.ui import parts, state
from mcf_core.ui.chart import chart


def gallery_cards() -> None:
    st.caption("In each picture, goods start at a dot and must reach the ring of the same colour.")
    for place, (name, example) in enumerate(gallery.examples().items()):
        if place % 3 == 0:
            row = st.columns(3)
        with row[place % 3].container(border=True, height="stretch"):
            st.markdown(thumbnail(example.network), unsafe_allow_html=True)
            st.markdown(f"**{example.title}**  \n{example.story}")
            st.caption(example.lesson)
            st.space("stretch")
            if st.button("Open", key=f"open-{name}"):
                state.open_example(name)
                st.switch_page(parts.page_path("overview"))


def generator_panel() -> None:
    left, right = st.columns([0.3, 0.7])
    with left:
        network = generate(
            seed=st.number_input("Seed", 0, 10**9, 1, help="The same seed, the same network."),
            columns=st.slider("Columns", 2, 30, 4),
            rows=st.slider("Rows", 1, 20, 2),
            commodities=st.slider("Commodities", 1, 30, 2),
            two_way=st.checkbox("Two-way streets"),
        )
        if st.button("Use this network", type="primary", key="generator-use"):
            state.set_network(network, fresh=True)
            st.switch_page(parts.page_path("overview"))
    with right:
        chart("generated-network", network_figure, network)
