"""The reading of `earliest`, `latest` and `pattern`."""

from collections.abc import Iterator

from rainbowpath.model.items import Sequencing

_MOST_SLOTS_NAMED = 16


def position_lines(given: Sequencing, step: str) -> Iterator[str]:
    """`step` is the word for a position."""
    if (positions := given.positions) is None:
        return
    sides = (("earliest", positions.earliest, "from"), ("latest", positions.latest, "up to"))
    for side, (name, attribute, reach) in enumerate(sides):
        if attribute is None:
            continue
        own = {item: ends[side] for item, ends in positions.ranges.items() if ends[side]}
        text = f"The {name} {step} is the column {attribute}, which limits "
        if not own:
            yield f"{text}nothing, since it is empty."
            continue
        item, limit = next(iter(own.items()))
        example = f"{given.items.spoken(item)} may come {reach} {step} {limit:,}"
        yield f"{text}{len(own):,} of {given.size:,}: {example}."
    for attribute, colors in positions.pattern.items():
        slots = ["any" if color is None else str(color) for color in colors[:_MOST_SLOTS_NAMED]]
        more = ", ..." if len(colors) > len(slots) else ""
        every = step if len(colors) == 1 else f"{len(colors):,} {step}s"
        yield f"The {attribute} repeats every {every} from the start: {', '.join(slots)}{more}."
