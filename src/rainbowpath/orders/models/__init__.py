"""The CP-SAT models of orders."""
