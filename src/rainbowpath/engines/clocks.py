"""Time in whole ticks, for the rules that count it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.base.terms import word
from rainbowpath.model.rule import Rule, all_r
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.times import TICKS, ticks_needed, ticks_taken

LONGEST_REST = 2**60  # It is in ticks. A few of these still add up in 64 bits.


@dataclass(frozen=True)
class Clock:
    """What the rules that read the same times share. Clock 0 counts steps."""

    number: int = 0
    tick: int = TICKS
    """In billionths of the users' unit: the largest that measures all times and each r."""
    longest: int = LONGEST_REST
    """The longest r. No rule can tell a longer time from it."""

    @staticmethod
    def fitted(number: int, rules: Iterable[Rule], times: Sequence[Numbers]) -> "Clock":
        rests = [ticks_needed(r) for rule in rules for r in set(all_r(rule))]
        longest = max(rests, default=0)
        spans = (
            min(ticks_taken(span), longest)
            for each in times
            for span in paced(np.unique(each).tolist())
        )
        tick = math.gcd(*rests, *spans) or TICKS
        if longest // tick > LONGEST_REST:
            raise InputError(
                f"{word('An r')} of {longest // TICKS:,} is too large for times as fine as these."
            )
        return Clock(number, tick, longest // tick)

    def rest(self, r: Number) -> int:
        return min(ticks_needed(r) // self.tick, self.longest)

    def count_all(self, spans: Numbers) -> NDArray[np.int64]:
        distinct, codes = np.unique(spans, return_inverse=True)
        counts = [
            min(ticks_taken(span) // self.tick, self.longest) for span in paced(distinct.tolist())
        ]
        return np.array(counts, dtype=np.int64)[codes]

    def unit(self) -> Fraction:
        """One tick, in the users' unit."""
        return Fraction(self.tick, TICKS)


STEPS = Clock()
