"""What a result knows beyond its public attributes, for those who draw it or write its proof."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from rainbowpath.base.numbers import Number
from rainbowpath.results.details import Details
from rainbowpath.results.farms import Use
from rainbowpath.results.result import Result
from rainbowpath.results.track import Track


class Backing(NamedTuple):
    """Each is the private field of that name, or empty for a kind of result that has none."""

    tracks: Sequence[Track] = ()
    costs: Sequence[Number] = ()
    details: Details = Details()
    cyclic: bool = False
    terminals: Sequence[Any] = ()
    ends: Sequence[Any] = ()
    areas: Sequence[Number] = ()
    years: Sequence[int] = ()
    uses: Sequence[Use] = ()
    day_first: bool | None = None


def backing(result: Result) -> Backing:
    own = vars(result)
    return Backing(**{name: own[f"_{name}"] for name in Backing._fields if f"_{name}" in own})
