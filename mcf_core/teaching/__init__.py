"""For the classroom: the algorithms step by step, and exercises."""
