"""The controls and tables round the three main views."""
