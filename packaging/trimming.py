"""What the stand-alone app leaves out."""

import re
from pathlib import PurePath

from PyInstaller.depend.bindepend import get_imports

Entry = tuple[str, str, str]
"""PyInstaller's record of a file: where it goes, where it comes from, and its kind."""

_UNUSED_ARROW = [
    *("flight", "substrait", "orc", "json", "cuda", "tests", "s3fs", "gcsfs", "azurefs", "hdfs"),
    *("acero", "dataset", "dataset_orc", "dataset_parquet", "dataset_parquet_encryption"),
]
UNUSED_MODULES = [
    *("dask", "distributed", "matplotlib", "pandas", "scipy", "setuptools", "pkg_resources", "mypy"),
    *("tkinter", "unittest", "pdb", "doctest", "readline", "curses"),
    *("numpy.f2py", "numpy.testing", "pygments"),
    *(f"pyarrow.{under}{name}" for name in _UNUSED_ARROW for under in ("", "_")),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter"),
    *(f"PySide6.Qt{name}" for name in ("Network", "DBus", "Test", "Qml", "Quick", "Sql", "Xml")),
]

_USED_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|offscreen|windows|cocoa)\.|(imageformats|iconengines)/(lib)?qsvg"
    r"|platforminputcontexts/lib(compose|ibus)|platformthemes/libqxdgdesktopportal|styles/|printsupport/"
)
# Python itself, and modules by their names: PyInstaller takes pyarrow's `lib` for a plain library.
_PYTHON = re.compile(r"^(lib)?python(3|$)|\.cpython-|\.pyd$")
_UNUSED_FILES = re.compile(
    r"PySide6/(Qt/)?translations/|opengl32sw|pyqtgraph/(colors/maps|icons/peegee)/"
    r"|pyarrow/(include|includes|src|tests)/|pyarrow/.*\.(pyx|pxd|pxi|h|lib)$"
)


def trimmed(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Without unused Qt plug-ins and data, and without the libraries that only those needed."""
    binaries, datas = ([entry for entry in each if _is_used(entry[0])] for each in (binaries, datas))
    needed = _needed(binaries)
    dropped = {_name(entry) for entry in binaries} - needed
    return (
        [entry for entry in binaries if _name(entry) not in dropped],
        [entry for entry in datas if entry[2] != "SYMLINK" or _name(entry) not in dropped],
    )


def _is_used(destination: str) -> bool:
    path = PurePath(destination).as_posix()
    if path.startswith("PySide6/") and "/plugins/" in path:
        return bool(_USED_PLUGINS.search(path))
    return not _UNUSED_FILES.search(path)


def _name(entry: Entry) -> str:
    return PurePath(entry[0]).name.lower()


def _needed(binaries: list[Entry]) -> set[str]:
    """Extension modules, plug-ins and Python itself, and the libraries that they link to."""
    sources = {_name(entry): entry[1] for entry in binaries if entry[2] != "SYMLINK"}
    waiting = [
        _name(entry)
        for entry in binaries
        if entry[2] == "EXTENSION" or "plugins" in PurePath(entry[0]).parts or _PYTHON.search(_name(entry))
    ]
    needed: set[str] = set()
    while waiting:
        if (name := waiting.pop()) not in needed:
            needed.add(name)
            if name in sources:
                waiting += [PurePath(linked).name.lower() for linked, _ in get_imports(sources[name])]
    return needed
