"""The two hardness constructions, as generators of graphs."""
