"""Unpack gzip, bzip2, xz and a ZIP archive of one file, within the size limits."""

import io
import re
import zlib
from collections.abc import Callable, Iterable
from importlib import import_module
from typing import IO

from rainbowpath.base.errors import InputError
from rainbowpath.base.words import listing
from rainbowpath.formats.sizes import check_unpacked

_CHUNK = 2**22
# How each begins, its module, and its name.
_STREAMS = (
    (rb"\x1f\x8b", "gzip", "gzip"),
    (rb"BZh[1-9](1AY&SY|\x17rE8P)", "bz2", "bzip2"),
    (rb"\xfd7zXZ\0", "lzma", "xz"),
)


def drain(stream: IO[bytes] | io.BufferedIOBase, check: Callable[[int], None]) -> bytes:
    """Read to the end, and let `check` see the size as it grows."""
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        check(content.tell() + len(chunk))
        content.write(chunk)
    return content.getvalue()


def unpacked(data: bytes, name: str) -> bytes:
    """The content of a packed file. Any other, such as a workbook, stays as it is."""
    if data.startswith(b"PK\x03\x04"):
        return _only_member(data, name)
    for start, module, kind in _STREAMS:
        if re.match(start, data):
            return _stream(data, name, module, kind)
    return data


def holds_workbook(members: Iterable[str]) -> bool:
    names = [member.lower() for member in members]
    return "content.xml" in names or any(name.endswith("workbook.xml") for name in names)


def _stream(data: bytes, name: str, module: str, kind: str) -> bytes:
    packed, library = io.BytesIO(data), import_module(module)
    try:
        return drain(library.open(packed), lambda size: check_unpacked(name, size, packed.tell()))
    except (OSError, EOFError, zlib.error, getattr(library, "LZMAError", OSError)) as error:
        raise InputError(f"{name} is a damaged or incomplete {kind} file: {error}.") from None


def _only_member(data: bytes, name: str) -> bytes:
    import zipfile

    faults = zipfile.BadZipFile, zlib.error, OSError, EOFError, NotImplementedError, ValueError
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except faults:
        return data  # It is more often a workbook, whose reader reports the damage.
    if holds_workbook(archive.namelist()):
        return data
    # macOS adds files of its own to every archive.
    members = [
        m for m in archive.infolist() if not re.search(r"^__MACOSX/|\.DS_Store$|/$", m.filename)
    ]
    if len(members) != 1:
        raise InputError(
            f"{name} is a ZIP archive, but neither of one file nor an .xlsx or .ods workbook. It "
            f"holds {listing(member.filename for member in members)}.",
            remedy="Unpack the one that is meant.",
        )
    # Other methods are unpacked in one piece, whose size cannot be limited.
    if members[0].flag_bits & 1 or members[0].compress_type not in (
        zipfile.ZIP_STORED,
        zipfile.ZIP_DEFLATED,
    ):
        raise InputError(
            f"{name} is a ZIP archive with a password or a rare method.", remedy="Unpack it."
        )
    try:
        return drain(archive.open(members[0]), lambda size: check_unpacked(name, size, len(data)))
    except InputError:
        raise
    except faults as error:
        raise InputError(f"{name} is a damaged or incomplete ZIP archive: {error}.") from None
