"""Routing: flows within given capacities, their paths and their cuts."""
