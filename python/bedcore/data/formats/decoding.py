"""From a text file's bytes to UTF-8."""

import codecs
from collections.abc import Iterator
from dataclasses import dataclass

from bedcore.data.errors import DataError
from bedcore.data.formats.code_pages import likely_code_pages
from bedcore.support.encodings import evident_encoding
from bedcore.support.messages import Message, Option, joined

_PIECE_BYTES = 1 << 20


@dataclass(frozen=True)
class Decoded:
    """`alternatives` are code pages with a sample of their reading, likeliest first, if it is not Unicode."""

    utf8: bytes
    encoding: str
    alternatives: tuple[tuple[str, str], ...] = ()


def decode(content: bytes, encoding: str | None, notes: list[str]) -> Decoded:
    evident, errors = evident_encoding(content), "strict"
    if content.startswith(b"%PDF") or (not (evident or encoding) and b"\0" in content[:4096].rstrip(b"\0")):
        raise _binary()
    broken, foreign = (0, 0) if evident or content.isascii() else _read_as_utf8(content)
    alternatives = likely_code_pages(content) if broken and foreign <= 10 * broken else ()
    if not (encoding or evident) and alternatives:
        encoding = alternatives[0][0]
        notes.append(_guess_note(alternatives))
    elif not (encoding or evident) and broken:
        errors = "replace"
        notes.append("The file is UTF-8 with a few damaged characters, shown as \ufffd.")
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
    content = content.rstrip(b"\x1a\0")
    if b"\0" in content:
        raise _binary()
    return Decoded(content, encoding, alternatives)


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
    return broken - content.count("\ufffd".encode()), foreign


def _guess_note(alternatives: tuple[tuple[str, str], ...]) -> str:
    (encoding, sample), *others = alternatives
    note = f"The file is not UTF-8; read it as {encoding}, which gives {sample!r}."
    ways = [Message(Option("encoding", name), f" gives {text!r}") for name, text in others[:3]]
    return Message(note, " If that looks wrong, ", joined("; ", ways), ".") if ways else note
