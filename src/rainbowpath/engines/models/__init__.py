"""The CP-SAT models of the flat problem."""
