"""Teaching material: the tour, the algorithms step by step, worked solutions and exercises."""
