"""The layer graph: `choice` selects what is shown, `geometry` places it, and `figure` draws it."""
