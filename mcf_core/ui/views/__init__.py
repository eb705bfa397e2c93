"""The controls and tables around the three main views."""
