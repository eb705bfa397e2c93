"""The layer graph: `choice` says what to show, `geometry` where, and `figure` draws it."""
