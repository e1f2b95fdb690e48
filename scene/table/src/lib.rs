//! Edits of a graph as a table: cells, columns, joins and merges.
