"""Writing files so that a crash or a full disk never leaves half of one."""

import os
import shutil
import uuid
from pathlib import Path


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """Replace the file at `path`, or the one it links to, keeping its permissions."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        # A device or a pipe must be written to, never replaced.
        target.write_bytes(content)
        return
    scratch = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with scratch.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from error
    finally:
        if scratch.exists():
            scratch.unlink()
