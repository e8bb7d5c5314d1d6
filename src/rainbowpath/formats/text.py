"""From a path to its bytes, and from bytes or a stored value to text."""

import codecs
import io
import os
import re
import sys
import unicodedata
from functools import partial
from typing import TypeAlias

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.terms import Place, option, verb
from rainbowpath.base.words import suggestion
from rainbowpath.formats.foreign import refuse_binary
from rainbowpath.formats.packed import drain, unpacked
from rainbowpath.formats.sizes import check_size, within_memory

FilePath: TypeAlias = str | os.PathLike[str]

# The mark of UTF-32 begins with that of UTF-16, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# A sentence may introduce the block. After a quotation mark or a tag, it could be within a value.
_FENCE = re.compile(r'\ufeff?\s*(?:[^\n"<`]{1,300}[:.!]\n\s*)?(?P<fence>```+) ?[\w+-]{0,20} *\n')
_ITS_ENCODING = f"{verb('give', 'encoding')} its {option('encoding')}"
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 936, 949, 950, 850)]
# Western words have no long runs of accented letters, and no symbols between their letters.
_NOT_WESTERN = r"[À-ÿ]{4}|[A-Za-z][¡-¬®-³µ¶¸-¿ƒ†‡ˆ‰„‚˜][a-z]|[^\x00-\x7f]{5}"


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """The text of a file, in its `canonical` spelling and with `\\n` for every line end."""
    name = name_of(path)
    with within_memory(name):
        return decode(read_bytes(path), name, encoding)


def name_of(path: FilePath) -> str:
    """What messages call a file."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file, not {type(path).__name__}.")
    return Place.named(
        "standard input" if os.fspath(path) == "-" else os.fspath(path), is_file=True
    )


def extension_of(name: str) -> str:
    """In lower case, and without that of a packed file."""
    return os.path.splitext(re.sub(r"\.(gz|bz2|xz|zip)$", "", name.lower()))[1]


def read_bytes(path: FilePath) -> bytes:
    """The content of a file, or for '-' of standard input. What is packed is unpacked."""
    name = name_of(path)
    check = partial(check_size, name)
    try:
        if os.fspath(path) == "-":
            data = drain(_standard_input(), check)
        else:
            check(os.path.getsize(path))
            with open(path, "rb") as file:
                data = drain(file, check)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"The file {name} does not exist.{_near_files(name)}") from None
    except (OSError, ValueError) as error:
        cause = "it is a folder" if os.path.isdir(name) else getattr(error, "strerror", error)
        raise InputError(f"Cannot read {name}: {cause}.") from None
    return unpacked(data, name)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Turn bytes into text, as `read_text` does."""
    text = canonical(verbatim(data, name, encoding))
    if not text or text.isspace():
        raise InputError(f"{name} is empty.")
    return text


def verbatim(data: bytes, name: str, encoding: str | None) -> str:
    """The characters as they are, but for the line ends."""
    refuse_binary(data, name)
    text = _characters(data, name, encoding)
    if "\0" in text:
        raise InputError(f"{name} is not text.", remedy=f"If it should be, {_ITS_ENCODING}.")
    if "\r" in text:
        # Windows programs that write \r\n to a text stream end their lines with \r\r\n.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return _unfenced(text.removesuffix("\x1a"), name)


def _unfenced(text: str, name: str) -> str:
    """What stands within the fence of a Markdown block. Its lines keep their numbers."""
    if not (opening := _FENCE.match(text)):
        return text
    closing = re.compile(rf"(?m)^ *{opening['fence']} *$").search(text, opening.end())
    if closing is None:
        return text
    if text[closing.end() :].strip():
        line = text.count("\n", 0, closing.end()) + 1
        warn(f"{name}, line {line}: a block in {opening['fence']} ends here. The rest is left out.")
    return "\n" * opening[0].count("\n") + text[opening.end() : closing.start()]


def canonical(text: str) -> str:
    """One spelling for texts that look the same: composed accents, and plain spaces."""
    if text.isascii():
        return text
    # Files that were joined have a byte-order mark at each seam.
    visible = text.replace("\ufeff", "").replace("\u200b", "")
    return unicodedata.normalize("NFC", visible.replace("\xa0", " ").replace("\u202f", " "))


def text_of(value: object) -> str | None:
    """A value as text, in which a whole number is the same however it was stored.

    >>> text_of(2.0), text_of(" 2.0"), text_of(float("nan"))
    ('2', '2.0', None)
    """
    if isinstance(value, str):
        return canonical(value).strip() or None
    if isinstance(value, float) and value.is_integer() and abs(value) <= 2**53:
        return str(int(value))
    return None if value is None or value != value else str(value)


def number_text(text: str) -> str | None:
    """Text that its file declares to be a number, spelt as `text_of` spells that number."""
    try:
        # A long whole number would lose digits as a float.
        return text_of(text if text.strip().lstrip("-").isdigit() else float(text))
    except ValueError:
        return text_of(text)


def _standard_input() -> io.BufferedIOBase:
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("'-' stands for standard input, but nothing is piped in.")
    stream: io.BufferedIOBase = getattr(sys.stdin, "buffer", None) or io.BytesIO(
        sys.stdin.read().encode()
    )
    return stream


def _near_files(name: str) -> str:
    folder, file = os.path.split(name)
    try:
        return suggestion(file, os.listdir(folder or "."))
    except OSError:
        return ""


def _characters(data: bytes, name: str, encoding: str | None) -> str:
    """What a file shows about itself outranks `encoding`, which may be meant for another file."""
    if encoding is not None:
        _decoded(b"", name, encoding)
    for mark, marked in _MARKS:
        if data.startswith(mark):
            return _decoded(data, name, marked)
    if b"\0" in data:
        return _decoded(data, name, encoding or _wide_encoding(data))
    if encoding is None or not data.isascii():
        try:
            return data.decode()
        except UnicodeDecodeError:
            pass
    if declared := re.match(rb"\s*<\?xml[^>]{0,40}encoding=[\"']([\w.-]+)", data):
        encoding = encoding or declared[1].decode()
    return _decoded(data, name, encoding) if encoding else _guessed(data, name)


def _decoded(data: bytes, name: str, encoding: str) -> str:
    try:
        codecs.lookup(encoding)
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}, line {line}: the text is not valid {encoding}.",
            remedy=f"Save the file as UTF-8, or {_ITS_ENCODING}.",
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"Cannot read {name}: {encoding!r} is not a known encoding, such as cp1252.",
            argument="encoding",
        ) from None


def _wide_encoding(data: bytes) -> str:
    """UTF-16 without a mark shows by the zero half of its digits, delimiters and line ends."""
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if len(data) % 2 or max(even, odd) < max(4 * min(even, odd), min(len(data), 4096) // 20):
        return "utf-8"
    return "utf-16-be" if even > odd else "utf-16-le"


def _guessed(data: bytes, name: str) -> str:
    """Read a legacy code page. No file says which it is, so the guess is never silent."""
    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:500])[:50_000]
    encoding = None if _is_partly_utf8(sample) else _code_page(sample)
    if encoding is None:
        return _decoded(data, name, "utf-8")
    text = _decoded(data, name, encoding)
    shown = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", sample.decode(encoding, "replace"))
    warn(
        f"{name} is not UTF-8 and was read as {encoding}, which gives {shown and shown[0]!r}.",
        remedy=f"If that is wrong, {_ITS_ENCODING}.",
    )
    return text


def _is_partly_utf8(sample: bytes) -> bool:
    """No one code page reads such a file right. East Asian ones look like UTF-8 now and then."""
    words = re.findall(rb"[\x80-\xff]+", sample)
    return 4 * sum("\ufffd" not in word.decode(errors="replace") for word in words) > len(words)


def _code_page(sample: bytes) -> str | None:
    # On a few words a detector does worse than the assumption that Western text is Western.
    western = sample.decode("cp1252", "replace")
    if "\ufffd" not in western and not re.search(_NOT_WESTERN, western):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[*_CODE_PAGES, "mac_roman"]).best()
    if best is None:
        return None if "\ufffd" in western else "cp1252"
    return best.encoding
