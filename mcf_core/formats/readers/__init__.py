"""One module a format. Each turns a file into raw tables, and interprets no column."""
