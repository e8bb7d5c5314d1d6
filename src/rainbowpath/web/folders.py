"""The uploads. Each form in each tab has a folder, where its files have the users' own names."""

import filecmp
import os
import re
import secrets
import shutil
from collections.abc import AsyncIterable
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from rainbowpath.web.allowances import MB, Allowances, Refusal

_UNSAFE = re.compile(r"[/\\\x00-\x1f\x7f\ud800-\udfff" + '<>:"|?*' * (os.name == "nt") + "]")
_LONGEST_NAME = 200  # bytes
_FULL = "The page holds as many files as it may. Remove one, or close another of its tabs."


@dataclass
class Folder:
    path: Path
    sizes: dict[str, int] = field(default_factory=dict)
    """By name. A name from a request is looked up here, and never on the disk."""

    @property
    def inputs(self) -> Path:
        return self.path / "in"

    def file(self, name: object) -> Path:
        if not isinstance(name, str) or name not in self.sizes:
            raise Refusal("The page does not hold that file. Choose it again.", 404)
        return self.inputs / name

    def remove(self, name: str) -> None:
        self.file(name).unlink()
        del self.sizes[name]


class Folders:
    def __init__(self, root: Path, allowances: Allowances) -> None:
        self._root, self._allowances = root, allowances
        self._folders: dict[str, Folder] = {}
        self._arriving = 0

    def create(self) -> str:
        """The key cannot be guessed, so other users of this computer see nothing."""
        if len(self._folders) >= self._allowances.folders:
            raise Refusal(_FULL, 507)
        key = secrets.token_hex(16)
        self._folders[key] = Folder(self._root / key)
        self._folders[key].inputs.mkdir(parents=True)
        return key

    def __getitem__(self, key: str) -> Folder:
        if key not in self._folders:
            raise Refusal("rainbowpath no longer holds these files. Reload the page.", 404)
        return self._folders[key]

    def remove(self, key: str) -> None:
        shutil.rmtree(self[key].path, ignore_errors=True)
        del self._folders[key]

    async def store(
        self, folder: Folder, name: str, chunks: AsyncIterable[bytes], replace: bool = False
    ) -> str:
        """Returns the file's name, which gets a number if another file has it."""
        name, size = _safe(name), 0
        part = self._root / f"{secrets.token_hex(8)}.part"
        try:
            with part.open("wb") as file:
                async for chunk in chunks:
                    size += len(chunk)
                    self._arriving += len(chunk)
                    self.check_size(name, size)
                    self._check_room()
                    file.write(chunk)
            self._check_room()
            name = name if replace else _free_name(folder, name, part)
            part.replace(folder.inputs / name)
        except OSError as error:
            raise Refusal(f"{name} could not be stored: {error.strerror}.", 507) from None
        finally:
            self._arriving -= size
            part.unlink(missing_ok=True)
        folder.sizes[name] = size
        return name

    def check_size(self, name: str, size: int) -> None:
        if size > (most := self._allowances.upload):
            raise Refusal(f"{name} is larger than {most / MB:g} MB, the most for this page.", 413)

    def _check_room(self) -> None:
        sizes = [size for folder in self._folders.values() for size in folder.sizes.values()]
        most = self._allowances
        if sum(sizes) + self._arriving > most.stored or len(sizes) >= most.files:
            raise Refusal(_FULL, 507)


def _safe(name: str) -> str:
    """A name within the folder. The end is kept, since it tells the kind of file."""
    name = _UNSAFE.sub("_", name).encode()[-_LONGEST_NAME:].decode(errors="ignore")
    return name if name.strip(". ") else "file"


def _free_name(folder: Folder, name: str, content: Path) -> str:
    stem, ending = os.path.splitext(name)
    paths = (folder.inputs / (f"{stem} ({n}){ending}" if n > 1 else name) for n in count(1))
    return next(p.name for p in paths if not p.exists() or filecmp.cmp(p, content, shallow=False))
