"""Numbers and names as messages give them."""

from collections.abc import Iterable
from itertools import islice

from rainbowpath.base.numbers import Number

_MOST_LISTED = 20
_MOST_COMPARED = 20_000


def listing(names: Iterable[object]) -> str:
    """Quote the first few names."""
    shown = [repr(name) for name in islice(names, _MOST_LISTED + 1)]
    if len(shown) > _MOST_LISTED:
        shown[-1] = "..."
    return ", ".join(shown) or "none"


def suggestion(name: object, known: Iterable[object]) -> str:
    """A sentence that offers the nearest known names, or nothing if none is near."""
    import difflib

    wanted = str(name).strip().casefold()
    by_text = {str(other).casefold(): other for other in known}
    # difflib is slow, so among many names only those that start alike are compared.
    texts: Iterable[str] = by_text
    if len(by_text) > _MOST_COMPARED:
        texts = islice((text for text in by_text if text[:2] == wanted[:2]), _MOST_COMPARED)
    near = [wanted] if wanted in by_text else difflib.get_close_matches(wanted[:200], list(texts))
    return f" Did you mean {' or '.join(repr(by_text[text]) for text in near)}?" if near else ""


def missing_extra(feature: str, library: str, extra: str) -> str:
    return (
        f"{feature} needs {library}. Install it with: pip install 'rainbowpath[{extra}]' "
        f"(or, in a clone: pip install '.[{extra}]')"
    )


def number(value: Number) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:,.12g}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
