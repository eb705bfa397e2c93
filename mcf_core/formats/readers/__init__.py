"""One module for each format, which turns a file into raw tables and interprets no column."""
