"""The layer graph: what to show (`choice`), where it goes (`geometry`), and its `figure`."""
