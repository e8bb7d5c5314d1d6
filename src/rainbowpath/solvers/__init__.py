"""The flat problem, the solvers, and the choice among them."""
