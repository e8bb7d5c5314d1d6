"""The problem as the solver gets it, in about ten sentences."""
