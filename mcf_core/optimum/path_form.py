"""The path formulation has moved to `mcf_core.program.path_form`."""

from mcf_core.program.path_form import MOST_ARCS, MOST_TRIPS, Trip, few_trips, path_form

__all__ = ["MOST_ARCS", "MOST_TRIPS", "Trip", "few_trips", "path_form"]
