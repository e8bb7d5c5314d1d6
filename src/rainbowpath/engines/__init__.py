"""What several problems use: the flat problem, the search, and CP-SAT."""
