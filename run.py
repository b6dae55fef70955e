"""Set up bedcore in .venv, then run it.

python3 run.py [FILE]       the app
python3 run.py plan FILE    or any other command of `bedcore`
python3 run.py test         the tests; further arguments go to pytest
python3 run.py setup        only the set-up, with the test and lint tools
python3 run.py libraries    only the system's libraries that the app needs
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
TOOLS = VENV / ("Scripts" if os.name == "nt" else "bin")
SOURCES = ("pyproject.toml", "CMakeLists.txt", "cpp", "python", "gui")
COMMANDS = {"today", "season", "plan", "new", "calibrate", "compare", "tradeoff", "regions", "sweep"}
COMMANDS |= {"replay", "thesis", "--help", "--version"}

FOR_QT = [
    "libglib2.0-0",
    "libegl1",
    "libgl1",
    "libdbus-1-3",
    "libfontconfig1",
    "libxkbcommon0",
    "fonts-dejavu-core",
]
FOR_WINDOWS_ON_X11 = [
    "libxkbcommon-x11-0",
    *(
        f"libxcb-{name}"
        for name in ("cursor0", "icccm4", "keysyms1", "shape0", "image0", "render-util0", "randr0")
    ),
]


def call(*command: str | Path) -> None:
    path = os.pathsep.join([str(TOOLS), os.environ.get("PATH", "")])
    if status := subprocess.call(command, cwd=ROOT, env=os.environ | {"PATH": path}, stdout=sys.stderr):
        sys.exit(status)


def install_system_packages(wanted: list[str]) -> None:
    """On Debian and Ubuntu. Elsewhere the README says what is needed."""
    if not (shutil.which("apt-get") and shutil.which("dpkg-query")):
        return
    if sys.base_prefix == "/usr":
        wanted = [*wanted, "python3-dev", "python3-venv"]
    # A renamed package, such as libglib2.0-0t64, still provides its old name.
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package} ${Provides}\n"]
    packages = [
        line.replace(",", " ").split() for line in subprocess.check_output(query, text=True).splitlines()
    ]
    present = {name for status, *names in packages if status == "installed" for name in names}
    missing = [package for package in wanted if package not in present]
    if not missing:
        return
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    if as_root and not (shutil.which("sudo") and sys.stdin.isatty()):
        print(f"If the next step fails, ask for: sudo apt-get install {' '.join(missing)}", file=sys.stderr)
        return
    print(f"Installing system packages: {' '.join(missing)}", file=sys.stderr)
    call(*as_root, "apt-get", "update", "-qq")
    call(*as_root, "apt-get", "install", "-qq", "--yes", "--no-install-recommends", *missing)


def fingerprint() -> str:
    digest = hashlib.sha256()
    for source in SOURCES:
        for path in sorted([ROOT / source, *(ROOT / source).rglob("*")]):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.relative_to(ROOT).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()


def install(extras: set[str]) -> None:
    """Builds again only when the source has changed, or more tools are wanted."""
    stamp, wanted = VENV / "installed", {fingerprint(), *extras}
    if stamp.exists() and wanted <= set(stamp.read_text().split()):
        return
    print("Building bedcore. This takes a minute or two, once.", file=sys.stderr)
    if not shutil.which("pip", path=TOOLS):
        venv.create(VENV, with_pip=True)
    target = f".[{','.join(sorted(extras))}]" if extras else "."
    call(TOOLS / "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", target)
    stamp.write_text(" ".join(wanted))


def test(pytest_arguments: list[str]) -> list[str | Path]:
    # The package is built with OpenMP, so the unit tests cover the build without it.
    options = (
        "-DCMAKE_BUILD_TYPE=Release",
        "-DBEDCORE_PYTHON=OFF",
        "-DBEDCORE_TESTS=ON",
        "-DBEDCORE_OPENMP=OFF",
    )
    call(TOOLS / "cmake", "-S", ".", "-B", "build/tests", *options, *([] if os.name == "nt" else ["-GNinja"]))
    call(TOOLS / "cmake", "--build", "build/tests", "--config", "Release")
    call(TOOLS / "ctest", "--test-dir", "build/tests", "-C", "Release", "--output-on-failure")
    os.chdir(ROOT)
    return [TOOLS / "python", "-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", *pytest_arguments]


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is the first thing an older Python meets)
        sys.exit("bedcore needs Python 3.11 or later.")
    first = arguments[0] if arguments else ""
    command: list[str | Path]
    if first == "libraries":
        install_system_packages([*FOR_QT, *FOR_WINDOWS_ON_X11])
        return 0
    if first in ("test", "setup"):
        install_system_packages(["g++", "doctest-dev", *FOR_QT])
        install({"test", "lint"} if first == "setup" else {"test"})
        if first == "setup":
            return 0
        command = test(arguments[1:])
    else:
        install_system_packages(["g++"] if first in COMMANDS else ["g++", *FOR_QT, *FOR_WINDOWS_ON_X11])
        install(set())
        command = [TOOLS / ("bedcore" if first in COMMANDS else "bedcore-gui"), *arguments]
    if os.name != "nt":
        os.execv(command[0], tuple(command))  # So that Ctrl-C reaches the program alone.
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
