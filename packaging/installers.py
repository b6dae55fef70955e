"""The frozen folder as a Debian package, and as a Windows installer."""

import os
import platform
import shutil
import subprocess
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent

# PyInstaller leaves the graphics drivers' libraries to the machine.
_DEPENDS = "libgl1, libegl1, libxcb1, fontconfig-config"
_CONTROL = """\
Package: bedcore
Version: {version}
Architecture: {architecture}
Maintainer: The bedcore maintainers
Section: science
Priority: optional
Installed-Size: {kilobytes}
Depends: libc6 (>= {libc}), {depends}
Description: plan hospital beds through an epidemic
 Says how many beds to turn into isolation beds, or back, and how many waiting
 patients to refer, and shows the risk. A desktop app and a command line.
"""
_SHARED_FILES = {
    "linux/bedcore.desktop": "applications/bedcore.desktop",
    "linux/bedcore.xml": "mime/packages/bedcore.xml",
    "bedcore.svg": "icons/hicolor/scalable/apps/bedcore.svg",
    "../LICENSE": "doc/bedcore/copyright",
}


def size_of(folder: Path) -> int:
    return sum(path.lstat().st_size for path in folder.rglob("*"))


def debian_package(app: Path, version: str, output: Path) -> Path:
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    package = output / f"bedcore_{version}_{architecture}.deb"
    os.umask(0o022)
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch, "root")
        shutil.copytree(app, root / "opt/bedcore", symlinks=True)
        (root / "usr/bin").mkdir(parents=True)
        for program in ("bedcore", "bedcore-gui"):
            (root / "usr/bin" / program).symlink_to(f"/opt/bedcore/{program}")
        for source, place in _SHARED_FILES.items():
            (target := root / "usr/share" / place).parent.mkdir(parents=True)
            shutil.copyfile(HERE / source, target)
        control = _CONTROL.format(
            version=version,
            architecture=architecture,
            kilobytes=size_of(root) // 1024,
            libc=platform.libc_ver()[1],
            depends=_DEPENDS,
        )
        (root / "DEBIAN").mkdir()
        (root / "DEBIAN/control").write_text(control)
        subprocess.run(["dpkg-deb", "--root-owner-group", "-Zzstd", "--build", root, package], check=True)
    return package


def windows_installer(app: Path, version: str, icon: Path, output: Path) -> Path:
    installer = output / f"bedcore-{version}-setup.exe"
    settings = {"VERSION": version, "FOLDER": app, "ICON": icon, "OUTPUT": installer}
    compiler = shutil.which("makensis") or Path(os.environ["PROGRAMFILES(X86)"], "NSIS", "makensis.exe")
    defines = [f"-D{name}={value}" for name, value in settings.items()]
    subprocess.run([compiler, "-V2", "-WX", *defines, HERE / "windows/installer.nsi"], check=True)
    return installer
