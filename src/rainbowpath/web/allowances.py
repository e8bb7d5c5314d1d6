"""How much the page may ask of this computer. docs/page.md lists these figures."""

from dataclasses import dataclass

MB = 2**20


@dataclass(frozen=True)
class Allowances:
    upload: int = 64 * MB
    unpacked: int = 256 * MB
    stored: int = 512 * MB
    message: int = 4 * MB
    files: int = 2000
    folders: int = 500
    solves: int = 2


class Refusal(Exception):
    """A request that is not carried out, with its HTTP status and the input that it is `at`."""

    def __init__(self, message: str, status: int = 400, at: str | None = None) -> None:
        super().__init__(message)
        self.status, self.at = status, at
