"""Networks to try without a file."""
