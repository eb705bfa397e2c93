"""Ours, past the paper: the optimum, the fair optimum and the written program."""
