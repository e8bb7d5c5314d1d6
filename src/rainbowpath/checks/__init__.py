"""The checkers. They import the model alone, and share no code with any solver."""
