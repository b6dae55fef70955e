"""Make the stand-alone app in dist/: an archive, and a Debian package or a Windows installer.

python3 packaging/make_app.py [WHEEL]

It is frozen from WHEEL, or else from this source, in an environment of its own under build/app.
"""

import json
import os
import platform
import shutil
import subprocess
import sys
import tarfile
import venv
from importlib import metadata
from pathlib import Path

import installers
import licences

HERE = Path(__file__).resolve().parent
WORK, OUTPUT = HERE.parent / "build" / "app", HERE.parent / "dist"
ENVIRONMENT = WORK / "environment"


def in_own_environment(source: Path) -> None:
    """PyInstaller bundles whatever can be imported, so it runs where only bedcore's needs are installed."""
    python = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin") / "python"
    venv.create(ENVIRONMENT, with_pip=True)
    subprocess.run([python, "-m", "pip", "uninstall", "--quiet", "--yes", "bedcore"], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", f"{source.resolve()}[app]"], check=True)
    subprocess.run([python, __file__], check=True)


def windows_icon() -> Path:
    from PySide6.QtGui import QImage

    icon = WORK / "bedcore.ico"
    if not QImage(str(HERE / "bedcore.svg")).save(str(icon)):
        sys.exit(f"{icon} could not be written.")
    return icon


def freeze(icon: Path) -> Path:
    places = ["--distpath", str(WORK), "--workpath", str(WORK / "analysis")]
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", "-y", "--log-level=WARN", *places, HERE / "bedcore.spec"],
        env=os.environ | {"BEDCORE_ICON": str(icon)},
        check=True,
    )
    app = WORK / "bedcore"
    sources = json.loads((WORK / "analysis" / "bedcore" / "sources.json").read_text())
    licences.gather([Path(source) for source in sources], app / "licences")
    shutil.copy(HERE / "README.txt", app)
    if sys.platform == "linux":
        # Only these: they have the most symbols, and stripping can break a library that was patched.
        patterns = ("libpython*", "**/lib-dynload/*.so", "pyarrow/lib*.so*")
        libraries = [path for pattern in patterns for path in (app / "_internal").glob(pattern)]
        subprocess.run(["strip", "--strip-unneeded", *libraries], check=True)
    return app


def archive(app: Path, name: Path) -> Path:
    if os.name == "nt":
        return Path(shutil.make_archive(str(name), "zip", app.parent, app.name))
    with tarfile.open(f"{name}.tar.gz", "w:gz", compresslevel=5) as packed:
        packed.add(app, app.name)
    return Path(f"{name}.tar.gz")


def make() -> None:
    version, icon = metadata.version("bedcore"), windows_icon()
    app = freeze(icon)
    OUTPUT.mkdir(exist_ok=True)
    name = OUTPUT / f"bedcore-{version}-{platform.system()}-{platform.machine()}".lower()
    made = [archive(app, name)]
    if os.name == "nt":
        made.append(installers.windows_installer(app, version, icon, OUTPUT))
    elif shutil.which("dpkg-deb"):
        made.append(installers.debian_package(app, version, OUTPUT))
    print(f"{app}: {installers.size_of(app) / 1e6:.0f} MB")
    for path in made:
        print(f"{path}: {path.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    if Path(sys.prefix).resolve() == ENVIRONMENT.resolve():
        make()
    else:
        in_own_environment(Path(sys.argv[1]) if sys.argv[1:] else HERE.parent)
