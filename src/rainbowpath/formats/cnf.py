"""Read a Boolean formula in the DIMACS CNF format."""

import re

from rainbowpath.base.errors import InputError, warn
from rainbowpath.formats.text import FilePath, name_of, read_text

_HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})")
_LITERAL = re.compile(r"[+-]?[0-9]{1,18}")


def read_cnf(path: FilePath) -> list[list[int]]:
    """The clauses, each as its literals: 3 is the third variable, and -3 is its negation.

    A 0 ends a clause, wherever the lines break. Lines that start with `c` are comments, and a line
    that starts with `%` ends the formula, as in the files of SATLIB.
    """
    name = name_of(path)
    declared: tuple[int, int] | None = None
    clauses: list[list[int]] = []
    clause: list[int] = []
    for number, text in enumerate(read_text(path).split("\n"), 1):
        line, where = text.strip(), f"{name}, line {number}"
        if line.startswith("%"):
            break
        if not line or line.startswith("c"):
            continue
        if declared is None:
            declared = _header(line, where)
            continue
        for word in line.split():
            if literal := _literal(word, declared[0], where):
                clause.append(literal)
            else:
                clauses.append(clause)
                clause = []
    if declared is None:
        raise InputError(f"{name} has no line 'p cnf VARIABLES CLAUSES', so it is not DIMACS CNF.")
    if clause:  # The last 0 is often left out.
        clauses.append(clause)
    if len(clauses) != declared[1]:
        warn(f"{name} declares {declared[1]:,} clauses and holds {len(clauses):,}.")
    return clauses


def _header(line: str, where: str) -> tuple[int, int]:
    match = _HEADER.fullmatch(line)
    if not match:
        raise InputError(f"{where}: expected 'p cnf VARIABLES CLAUSES', not {line[:40]!r}.")
    return int(match[1]), int(match[2])


def _literal(word: str, variables: int, where: str) -> int:
    if not _LITERAL.fullmatch(word):
        raise InputError(f"{where}: {word[:40]!r} is not a literal, such as 3 or -3.")
    if abs(int(word)) > variables:
        raise InputError(f"{where}: {word} lies beyond the {variables:,} declared variables.")
    return int(word)
