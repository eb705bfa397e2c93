"""Plotly figures of networks and solutions. No Streamlit here, so notebooks can use them."""
