"""The tokens of GML and DOT, one at a time, each with its line."""

import re

from rainbowpath.base.errors import InputError
from rainbowpath.formats.graphs.records import Draft


class Tokens:
    """The token at hand has a `kind`, which is the name of its group in `pattern`, and a `text`.

    The pattern skips what stands before a token, and matches everywhere: at the end as `end`.
    """

    def __init__(self, source: str, pattern: re.Pattern[str], draft: Draft) -> None:
        self.source = source
        self.draft = draft
        self.kind = self.text = ""
        self.line = 1
        self.start = self.end = 0
        self._pattern = pattern
        self.take()

    def take(self) -> str:
        """Return the text of the token at hand, and move on to the next."""
        taken = self.text
        match = self._pattern.match(self.source, self.end)
        assert match is not None
        self.kind = match.lastgroup or "end"
        start = match.start(self.kind)
        self.line += self.source.count("\n", self.start, start)
        self.start, self.end, self.text = start, match.end(), match[self.kind]
        return taken

    def accept(self, sign: str) -> bool:
        """Move past the token at hand if it is this punctuation."""
        found = self.kind == "sign" and self.text == sign
        if found:
            self.take()
        return found

    def unexpected(self, wanted: str) -> InputError:
        found = "the end of the file" if self.kind == "end" else repr(self.text[:40])
        return self.draft.error(self.line, f"expected {wanted}, but found {found}.")
