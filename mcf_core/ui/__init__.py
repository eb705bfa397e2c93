"""The Streamlit side: the router, the state, and the parts that pages are made of."""
