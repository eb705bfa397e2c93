"""The controls of the teaching pages: the tour, Step by step and Practise."""
