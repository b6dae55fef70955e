"""The licences of everything in the stand-alone app."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata, resources
from pathlib import Path

_LICENCE_FILE = re.compile(r"licen[sc]e|copying|notice|authors|\.dist-info/sboms/", re.IGNORECASE)
_QT_NOTICE = """\
bedcore uses Qt and Qt for Python (PySide6) {version}, copyright The Qt Company Ltd. and other
contributors, under the GNU Lesser General Public License, version 3. It and the GNU General Public
License, which it extends, are in this folder.

The libraries are unmodified, and are loaded from _internal/PySide6 and _internal/shiboken6. You may
replace them with your own builds, and reverse-engineer bedcore to debug such changes.

Their source: https://download.qt.io/official_releases/qt/ and
https://download.qt.io/official_releases/QtForPython/
The code of others that Qt contains: https://doc.qt.io/qt-6/licenses-used-in-qt.html
"""


def gather(sources: list[Path], folder: Path) -> None:
    """Fill `folder` with a subfolder for each package that one of the bundled `sources` came from.

    Raises:
        LookupError: No licence was found for one of them.
    """
    left = {source.resolve() for source in sources}
    for package in metadata.distributions():
        files = {Path(str(file.locate())).resolve(): file.as_posix() for file in package.files or ()}
        if left & files.keys():
            left -= files.keys()
            _of_python_package(package, files, folder / package.name)
    _copy(_python_licence(), folder / "Python" / "LICENSE.txt")
    if shutil.which("dpkg-query"):
        for library in left:
            if ".so" in library.name and not library.is_relative_to(sysconfig.get_path("stdlib")):
                _of_system_library(library, folder)


def _of_python_package(package: metadata.Distribution, files: dict[Path, str], folder: Path) -> None:
    texts = {path: name for path, name in files.items() if _LICENCE_FILE.search(name) and ".py" not in name}
    for path, name in texts.items():
        _copy(path, folder / name.partition("/")[2].removeprefix("licenses/"))
    if package.name.lower().startswith(("pyside6", "shiboken6")):
        # Qt's wheels carry no licence text.
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "NOTICE.txt").write_text(_QT_NOTICE.format(version=package.version), encoding="utf-8")
        for name in ("LGPL-3.0", "GPL-3.0", "ICU"):
            _copy(Path(str(resources.files("spdx") / "data" / f"{name}.txt")), folder / f"{name}.txt")
    elif not texts:
        raise LookupError(f"{package.name} is bundled, but its licence was not found")


def _python_licence() -> Path:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    for place in places:
        if (text := place / "LICENSE.txt").exists():
            return text
    raise LookupError("Python's licence was not found")


def _of_system_library(library: Path, folder: Path) -> None:
    if library.name.startswith("libpython"):
        return
    # With its folder, since a cross-compiler has libraries of the same names. /lib may be /usr/lib.
    pattern = f"*/{library.parent.name}/{library.name}"
    owners = subprocess.check_output(["dpkg-query", "--search", pattern], text=True)
    package = re.split("[:,]", owners)[0]
    terms = Path("/usr/share/doc", package, "copyright")
    _copy(terms, folder / package / "copyright")
    for name in re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", terms.read_text(errors="replace")):
        if (text := Path("/usr/share/common-licenses", name)).exists():
            _copy(text, folder / "common-licenses" / name)


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
