"""Writing files so that a crash, a full disk or another program never costs what was in them."""

import contextlib
import errno
import os
import shutil
import sys
from pathlib import Path

_READ_ONLY = "it is read-only"
_HELD_OPEN = "it is open in another program, such as Excel. Close it there, or choose another name"


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """Replace the file at `path`, or the one it links to, keeping its owner, group and permissions.

    Raises:
        OSError: With `path` and the cause in plain words. The file is then as it was.
    """
    target = Path(path)
    if target.exists() and not target.is_file():
        target.write_bytes(content)  # A device or a pipe must be written to, never replaced.
        return
    try:
        _write(target.resolve(), content)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from error


def why_unwritable(name: str) -> str | None:
    """Why `write_atomically` would refuse this file, for asking before long work; None if it would not."""
    if not name:
        return "the name is empty"
    try:
        path = Path(os.path.realpath(name))
        if path.is_dir() or name.endswith(("/", os.sep)):
            return "it is a folder"
        if Path(name).exists() and not Path(name).is_file():
            return None if os.access(name, os.W_OK) else _READ_ONLY
        if not path.parent.is_dir():
            return f"there is no folder {path.parent}"
        _check_replaceable(path)
        # One try: on Windows, `tempfile` tries name after name in a folder that refuses them all.
        probe = _scratch_beside(path)
        probe.open("xb").close()
        probe.unlink()
    except OSError as error:
        return error.strerror
    return None


def file_stamp(path: Path) -> tuple[int, ...]:
    """Numbers that change when the file is written or replaced. Empty if it cannot be reached."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def _write(target: Path, content: bytes) -> None:
    _check_replaceable(target)
    scratch = _scratch_beside(target)
    try:
        _flush_to(scratch, "xb", content)
        if target.exists() and not _made_alike(scratch, target):
            _overwrite(target, content)
            return
        try:
            scratch.replace(target)
        except PermissionError:
            raise PermissionError(errno.EACCES, _HELD_OPEN) from None
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def _check_replaceable(target: Path) -> None:
    if not target.exists():
        return
    # An administrator may write anything, so the file's own permissions are asked too.
    if not os.access(target, os.W_OK) or not target.stat().st_mode & 0o222:
        raise PermissionError(errno.EACCES, _READ_ONLY)
    try:
        target.open("r+b").close()
    except PermissionError:
        raise PermissionError(errno.EACCES, _HELD_OPEN) from None


def _scratch_beside(target: Path) -> Path:
    return target.with_name(f".{os.urandom(16).hex()}.tmp")


def _made_alike(scratch: Path, target: Path) -> bool:
    """Whether `scratch` could be given all that says who owns `target` and who may use it."""
    old, new = target.stat(), scratch.stat()
    if sys.platform == "win32" or old.st_nlink > 1:
        return False
    try:
        if (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
            os.chown(scratch, old.st_uid, old.st_gid)
        shutil.copystat(target, scratch)
        os.utime(scratch)
    except OSError:
        return False
    return True


def _overwrite(target: Path, content: bytes) -> None:
    """Write into the file itself. The whole of `content` is already beside it, should the power fail."""
    before = target.read_bytes()
    try:
        _flush_to(target, "r+b", content)
    except BaseException:
        _flush_to(target, "r+b", before)
        raise


def _flush_to(path: Path, mode: str, content: bytes) -> None:
    with path.open(mode) as file:
        file.write(content)
        file.truncate()
        file.flush()
        os.fsync(file.fileno())
