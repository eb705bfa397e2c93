"""Large solves, run apart from the app."""
