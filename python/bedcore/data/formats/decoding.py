"""From a text file's bytes to UTF-8."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass

from bedcore.data.errors import DataError
from bedcore.data.formats.code_pages import likely_code_pages
from bedcore.support.encodings import evident_encoding
from bedcore.support.messages import Message, Option, joined

_PIECE_BYTES = 1 << 20
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_AS_WESTERN = "bedcore.as_western"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


codecs.register_error(_AS_WESTERN, _as_western)


@dataclass(frozen=True)
class Decoded:
    """`alternatives` are code pages with a sample of their reading, likeliest first, if it is not Unicode."""

    utf8: bytes
    encoding: str
    alternatives: tuple[tuple[str, str], ...] = ()


def decode(content: bytes, encoding: str | None, notes: list[str]) -> Decoded:
    evident, errors = evident_encoding(content), "strict"
    if content.startswith(b"%PDF") or (not (evident or encoding) and _is_binary(content)):
        raise _binary()
    broken, foreign = (0, 0) if evident or content.isascii() else _read_as_utf8(content)
    alternatives = likely_code_pages(content) if broken and foreign <= 10 * broken else ()
    if not (encoding or evident) and alternatives:
        encoding = alternatives[0][0]
        notes.append(_guess_note(alternatives))
    elif not (encoding or evident) and broken:
        errors = _AS_WESTERN
        notes.append("The file is UTF-8 but for a few characters, which are read as cp1252.")
    encoding = encoding or evident or "utf-8"
    if encoding != "utf-8" or broken or evident:
        try:
            b"0".decode(encoding, "ignore")  # Refuses a codec that is not for text.
            content = b"".join(text.encode() for text in _pieces(content, encoding, errors))
        except (LookupError, UnicodeError) as error:
            choices = [name for name, _ in alternatives] or [evident or "utf-8"]
            raise DataError(
                f"The file cannot be read as {encoding} ({error}).", "encoding", choices
            ) from None
    while content.startswith(codecs.BOM_UTF8):
        content = content[len(codecs.BOM_UTF8) :]
    if _is_binary(content):
        raise _binary()
    # Fixed-width exports pad their text with zero bytes.
    return Decoded(content.replace(b"\0", b"").rstrip(b"\x1a"), encoding, alternatives)


def _is_binary(content: bytes) -> bool:
    head = content[:4096]
    return b"\0" in head and _CONTROL.search(head) is not None


def _binary() -> DataError:
    return DataError("The file holds binary data, not a table. Save it as CSV, TSV, xlsx, xls or ods.")


def _pieces(content: bytes, encoding: str, errors: str) -> Iterator[str]:
    """A large file's text would take up to four times its size in one piece."""
    pieces = (content[start : start + _PIECE_BYTES] for start in range(0, len(content), _PIECE_BYTES))
    return codecs.iterdecode(pieces, encoding, errors)


def _read_as_utf8(content: bytes) -> tuple[int, int]:
    """How many characters are broken, and how many are not ASCII."""
    broken = foreign = 0
    for text in _pieces(content, "utf-8", "replace"):
        broken += text.count("\ufffd")
        foreign += len(text) - len(text.encode("ascii", "ignore"))
        if broken > 1000 and 2 * broken > foreign and "\ufffd".encode() not in content:
            return broken, foreign  # The rest need not be looked at.
    return broken - content.count("\ufffd".encode()), foreign


def _guess_note(alternatives: tuple[tuple[str, str], ...]) -> str:
    (encoding, sample), *others = alternatives
    note = f"The file is not UTF-8; read it as {encoding}, which gives {sample!r}."
    ways = [Message(Option("encoding", name), f" gives {text!r}") for name, text in others[:3]]
    return Message(note, " If that looks wrong, ", joined("; ", ways), ".") if ways else note
