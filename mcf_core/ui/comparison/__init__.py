"""The four questions of the Compare page, a module each."""
