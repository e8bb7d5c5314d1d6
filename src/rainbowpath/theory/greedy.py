"""Representative families without a matrix, for when it would be too large.

Go through the sets in order, and keep X only if it has a *witness*: a set Y that misses X and meets
every set kept so far. A set without one is represented by those kept. Each kept set misses its own
witness and meets all later ones, so by the skew Bollobás theorem at most C(p + q, p) are kept.

Sets are bit masks here. The search for a witness branches at most p ways, at most q times.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

Element = tuple[int, int]
"""A thing and its slot. A witness takes at most `room[slot]` things in each slot."""


def select(
    sets: Sequence[Sequence[Element]],
    room: Mapping[int, int],
    settled: int,
    poll: Callable[[], object],
) -> list[int]:
    """The indices of a representative. The first `settled` sets are kept without a test."""
    kept = _Kept(room)
    indices: list[int] = []
    for index, member in enumerate(sets):
        poll()
        if index < settled or kept.has_witness(member, poll):
            kept.add(member)
            indices.append(index)
        elif indices[-1] == index - 1 and not kept.has_witness([], poll):
            break  # No Y at all meets every kept set, so the rest have no witness either.
    return indices


class _Kept:
    """The sets kept so far. Only their elements get a bit, since a witness needs no others."""

    def __init__(self, room: Mapping[int, int]) -> None:
        self.room = room
        self.sets: list[int] = []
        self.bits: dict[Element, int] = {}
        self.slot_of: dict[int, int] = {}
        self.in_slot: dict[int, int] = defaultdict(int)

    def add(self, member: Sequence[Element]) -> None:
        for element in member:
            bit = self.bits.setdefault(element, 1 << len(self.bits))
            self.slot_of[bit] = element[1]
            self.in_slot[element[1]] |= bit
        self.sets.append(self._mask(member))

    def has_witness(self, member: Sequence[Element], poll: Callable[[], object]) -> bool:
        # An entry is a part of a witness, the elements that may join it, and the sets to meet.
        stack = [(0, ~self._mask(member), self.sets)]
        while stack:
            poll()
            witness, allowed, sets = stack.pop()
            unmet = [other for other in sets if not other & witness]
            if not unmet:
                return True
            options = min((other & allowed for other in unmet), key=int.bit_count)
            while options:
                bit = options & -options
                options ^= bit
                allowed ^= bit  # This branch covers all witnesses with the bit.
                stack.append((witness | bit, allowed & ~self._full(witness | bit, bit), unmet))
        return False

    def _full(self, witness: int, bit: int) -> int:
        """The elements in the slot of `bit`, if the witness has no room left there."""
        slot = self.slot_of[bit]
        used = (witness & self.in_slot[slot]).bit_count()
        return self.in_slot[slot] if used == self.room[slot] else 0

    def _mask(self, member: Sequence[Element]) -> int:
        return sum(self.bits.get(element, 0) for element in member)
