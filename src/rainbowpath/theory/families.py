"""Representative families: a few members that fit whatever any member fits.

All three kinds in the paper are one computation, `select`. An element is a pair (thing, slot), and
the sets Y that must be served hold at most `room[slot]` things in each slot:

    q-representative           slot 0 has room for q elements
    ordered representative     slots 1..r have room for one color each, so that Y is a π′(ρ)
    partial representative     both: q nodes in slot 0, and a color in each other slot
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from math import comb
from typing import Any, Literal, TypeVar, get_args

from rainbowpath.base.arguments import in_order, whole_number
from rainbowpath.base.errors import InputError
from rainbowpath.base.words import listing
from rainbowpath.theory import algebra, greedy
from rainbowpath.theory.greedy import Element
from rainbowpath.theory.sequences import barred, sequence

Member = TypeVar("Member", bound=Iterable[Hashable])
Method = Literal["auto", "algebra", "greedy"]

_AUTO_COLUMNS = 500
"""Up to here one elimination is short enough for a time limit to be seen promptly."""
_MOST_COLUMNS = 20_000


def representative(sets: Iterable[Member], q: int, *, method: Method = "auto") -> list[Member]:
    """A subfamily that has a set disjoint from Y whenever `sets` has, for all Y with |Y| ≤ q.

    It holds at most C(p + q, p) of the sets, in their order, where p is the size of the largest.
    `method` is `"algebra"` (a row basis of a matrix with that many columns), `"greedy"` (a search
    without a matrix), or `"auto"`, which takes the first for up to 500 columns. Both are exact.

    >>> representative([{1}, {2}, {3}, {4}, {5}], 2)
    [{1}, {2}, {3}]
    """
    q = whole_number(q, "q")
    family = _listed(sets, "sets")
    numbered = _numbered(sequence(_listed(member, "Each set"), "A set") for member in family)
    elements = [[(x, 0) for x in dict.fromkeys(member)] for member in numbered]
    return [family[index] for index in select(elements, {0: q}, _checked(method))]


def ordered_representative(
    sequences: Iterable[Member], r: int, *, method: Method = "auto"
) -> list[Member]:
    """A subfamily that has a sequence r-compatible to ρ whenever `sequences` has, for all ρ.

    It holds at most C(r(r + 1)/2 + r, r) ≤ (r·e)^r of the sequences, in their order. They are those
    whose images under π are representative. `method` is as for `representative`.

    >>> ordered_representative([("a", "x"), ("b", "x"), ("c", "x"), ("d", "x")], 2)
    [('a', 'x'), ('b', 'x')]
    """
    r = whole_number(r, "r")
    family = _listed(sequences, "sequences")
    numbered = _numbered(sequence(member, "Each sequence") for member in family)
    # A larger r only adds steps from which all of a sequence's colors are barred. There is no use
    # for more of those than there are colors, so a huge r need cost no more than this one.
    r = min(r, max(map(len, numbered), default=0) + len(set().union(*numbered)))
    elements = [list(dict.fromkeys(barred(sigma, r))) for sigma in numbered]
    return [family[index] for index in select(elements, color_slots(r), _checked(method))]


def color_slots(r: int) -> dict[int, int]:
    """The room that a continuation has: one color for each of the next r steps."""
    return dict.fromkeys(range(1, r + 1), 1)


def select(
    sets: Sequence[Sequence[Element]],
    room: Mapping[int, int],
    method: Method = "auto",
    settled: int = 0,
    poll: Callable[[], object] = lambda: None,
) -> list[int]:
    """The indices of a representative. The first `settled` sets were selected before, and stay."""
    counts: Counter[Element] = Counter()
    for member in sets:
        poll()
        counts.update(member)
    # An element of every set tells none apart. The sequences at a node all end in its color, so
    # leaving such elements out saves one r.
    telling = {x for x, count in counts.items() if count < len(sets) and room[x[1]]}
    if not telling:
        return list(range(min(len(sets), max(settled, 1))))
    smaller = [[x for x in member if x in telling] for member in _polled(sets, poll)]
    p = max(map(len, smaller))
    q = sum(min(room[slot], n) for slot, n in Counter(slot for _, slot in telling).items())
    columns = comb(p + q, p)
    if method == "greedy" or (method == "auto" and columns > _AUTO_COLUMNS):
        return greedy.select(smaller, room, settled, poll)
    if columns > _MOST_COLUMNS:
        raise InputError(
            f"The matrix would have C({p + q}, {p}) columns, and the most that is supported is "
            f"{_MOST_COLUMNS:,}. Use method='greedy', which has the same size bound."
        )
    # Short sets are filled up with residues that no element has. Both kinds are numbered so that
    # settled sets keep theirs from call to call. They then stay independent, and the bound holds.
    residues = {x: residue for residue, x in enumerate(counts)}
    filler = [algebra.PRIME - 1 - (len(counts) - len(telling)) - i for i in range(p)]
    rows = [[residues[x] for x in X] + filler[len(X) :] for X in _polled(smaller, poll)]
    return sorted({*range(settled), *algebra.select(rows, q, poll)})


def _polled(
    sets: Iterable[Sequence[Element]], poll: Callable[[], object]
) -> Iterable[Sequence[Element]]:
    for member in sets:
        poll()
        yield member


def _numbered(family: Iterable[Sequence[Hashable]]) -> list[list[int]]:
    numbers: dict[Hashable, int] = {}
    return [[numbers.setdefault(x, len(numbers)) for x in member] for member in family]


def _listed(values: Any, name: str) -> list[Any]:
    """Sets are sorted, so that the result does not depend on how Python hashes text."""
    if isinstance(values, set | frozenset):
        return sorted(values, key=_spelling)
    return list(values) if isinstance(values, str) else in_order(values, name)


def _spelling(value: Any) -> str:
    return repr(sorted(map(_spelling, value)) if isinstance(value, frozenset) else value)


def _checked(method: Method) -> Method:
    if method not in get_args(Method):
        raise InputError(f"method must be one of {listing(get_args(Method))}, not {method!r}.")
    return method
