"""From cells to arcs and commodities. `assemble` runs the steps, whose names sort in their order:

find_*      the tables in a file's rows, among titles, notes and totals
identify_*  what each table holds, and which column plays which role
parse_*     a column's cells as names, numbers or switches
read_*      rows as arcs, nodes and commodities
reduce_*    a long trip table to fewer commodities
report_*    what played no role or looks like a mistake, and what that does to the result

The steps exchange `table.Table` objects. The other modules hold the spellings of cells, headers and
units, and convert units.
"""
