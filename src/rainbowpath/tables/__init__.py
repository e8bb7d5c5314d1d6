"""From cells to typed columns, and the guesses at what a column is."""
