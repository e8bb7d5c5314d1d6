"""The limits of a call, and what the machine has to give."""
