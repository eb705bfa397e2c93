"""The optimum and the fair optimum, which are our additions to the paper. Start at `optima`."""
