"""The linear program of the optimum, written out for people and for other solvers."""
