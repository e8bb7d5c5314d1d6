"""Graphs, items, rules, limits and results. Nothing here knows of a solver or a file."""
