"""The tour, Step by step and Practise."""
