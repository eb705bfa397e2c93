"""From cells to arcs and commodities."""
