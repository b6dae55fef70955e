import os
import sys
from pathlib import Path

import pytest

from bedcore.support.files import why_unwritable, write_atomically

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX owners and renaming")


@pytest.fixture
def file(tmp_path):
    (tmp_path / "ward.toml").write_bytes(b"the old text")
    yield tmp_path / "ward.toml"
    assert not list(tmp_path.glob(".*"))


def refuse(*_):
    raise PermissionError(13, "Permission denied")


def test_a_read_only_file_is_not_replaced(file):
    file.chmod(0o444)
    with pytest.raises(PermissionError, match=r"read-only.*ward\.toml"):
        write_atomically(file, b"new")
    assert (file.read_bytes(), why_unwritable(str(file))) == (b"the old text", "it is read-only")


@posix_only
@pytest.mark.parametrize("may_give_files_away", [True, False])
def test_a_shared_file_keeps_its_owner_group_and_permissions(file, monkeypatch, may_give_files_away):
    if os.geteuid():
        pytest.skip("only root can make another's file")
    os.chown(file, 1234, 5678)
    file.chmod(0o660)
    if not may_give_files_away:
        monkeypatch.setattr(os, "chown", refuse)
    write_atomically(file, b"new")
    after = file.stat()
    assert (file.read_bytes(), after.st_uid, after.st_gid, after.st_mode & 0o777) == (
        b"new",
        1234,
        5678,
        0o660,
    )


def test_a_files_other_name_sees_the_change(file):
    os.link(file, file.with_name("other.toml"))
    write_atomically(file, b"new")
    assert file.with_name("other.toml").read_bytes() == b"new"


@pytest.mark.parametrize("refused", ["open", pytest.param("replace", marks=posix_only)])
def test_a_file_held_open_is_named_as_such_and_kept(file, monkeypatch, refused):
    with monkeypatch.context() as patch:
        patch.setattr(Path, refused, refuse)
        with pytest.raises(PermissionError, match="open in another program, such as Excel"):
            write_atomically(file, b"new")
    assert file.read_bytes() == b"the old text"


def test_an_unwritable_folder_is_tried_once(tmp_path, monkeypatch):
    tries = []
    monkeypatch.setattr(Path, "open", lambda *given: refuse(tries.append(given)))
    assert (why_unwritable(str(tmp_path / "new.csv")), len(tries)) == ("Permission denied", 1)
