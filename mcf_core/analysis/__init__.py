"""Analyses that need several solves, or that derive more from one solution."""
