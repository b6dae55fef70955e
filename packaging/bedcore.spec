# PyInstaller's recipe: the app and the command line, sharing one folder of libraries. make_app.py runs it.
import json
import os
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

sys.path.insert(0, SPECPATH)
import trimming

# Both packages load their parts on first use, which PyInstaller cannot follow.
analysis = Analysis(
    [os.path.join(SPECPATH, f"start_{name}.py") for name in ("command", "window")],
    hiddenimports=collect_submodules("bedcore") + collect_submodules("bedcore_gui") + ["bz2", "gzip", "lzma"],
    datas=collect_data_files("bedcore") + collect_data_files("bedcore_gui"),
    excludes=trimming.UNUSED_MODULES,
)
binaries, datas = trimming.trimmed(analysis.binaries, analysis.datas)
modules = PYZ(analysis.pure)


def program(name, other_script, console):
    scripts = [script for script in analysis.scripts if script[0] != other_script]
    icon = os.environ["BEDCORE_ICON"] if sys.platform == "win32" else None
    return EXE(modules, scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)


COLLECT(
    program("bedcore", "start_window", console=True),
    program("bedcore-gui", "start_command", console=False),
    binaries,
    datas,
    name="bedcore",
    upx=False,
)
sources = [source for _, source, kind in (*analysis.pure, *binaries) if source and kind != "SYMLINK"]
Path(workpath, "sources.json").write_text(json.dumps(sources))
