"""The what-if: the card that makes a change, the list of changes, and the result."""
