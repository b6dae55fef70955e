"""Standard output and error, whatever console is behind them."""

import codecs
import io
import sys

_ASCII_STAND_INS = {"×": "x", "−": "-", "–": "-", "’": "'", "█": "#", "²": "2", "£": "GBP ", "€": "EUR "}


def tolerate_any_console() -> None:
    """A character that the console lacks gets a stand-in, and so does a stream that is not there."""

    def stand_in(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        return _ASCII_STAND_INS.get(error.object[error.start], "?"), error.start + 1

    codecs.register_error("bedcore.stand_in", stand_in)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, io.TextIOWrapper(io.BytesIO()))
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="bedcore.stand_in")
