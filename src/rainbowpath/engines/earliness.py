"""How early the steps of a finished sequence are, in exact numbers. The kernels do the same."""

from collections.abc import Sequence


def earliness(
    slots: Sequence[int],
    starts: Sequence[int],
    rest: int,
    at_most: int,
    cyclic: bool,
    past: Sequence[int] = (),
) -> int:
    """The sum for one color, which is in these slots.

    Args:
        starts: On the color's clock, when each slot starts, and last when the sequence ends.
        past: When its latest occurrences before the start ended. They are at most `at_most`.
    """
    ends, total = [*past, *(starts[slot + 1] for slot in slots)], 0
    for index, slot in enumerate(slots, len(past)):
        laps, earlier = divmod(index - at_most, len(ends))
        if cyclic or laps == 0:
            total += max(0, rest - (starts[slot] - ends[earlier] - laps * starts[-1]))
    return total
