"""What stands round every page: the menu, the sidebar, and Presentation."""
