"""From a command's words to a call of the library. Both fronts solve through this, so they agree.

Each command is a module with `configure(parser)`, and `prepare(flags, progress)` that reads the
files and returns a `Call`. Nothing here prints.
"""
