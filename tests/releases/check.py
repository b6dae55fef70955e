#!/usr/bin/env python3
"""Does the installed bedcore keep every release's promises?

Each folder here holds files that a release saved, and the promised.json that `--record FOLDER` wrote from it,
less what an earlier folder holds and what no program could use, such as result classes' private arguments.
"""

import contextlib
import dataclasses
import importlib
import inspect
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import bedcore

HERE = Path(__file__).resolve().parent
PACKAGES = (
    "bedcore",
    "bedcore.data",
    "bedcore.calibration",
    "bedcore.scenario",
    "bedcore.export",
    "bedcore.season",
)
QUICK = ["--resolution", "draft", "--paths", "50", "--json"]
COMMANDS = {
    "plan": ["thesis-weak", "--check", *QUICK],
    "compare": ["thesis-weak", *QUICK],
    "regions": ["thesis-weak", *QUICK],
    "sweep": ["thesis-weak", "--vary", "costs.shortage=100,200", *QUICK],
    "calibrate": ["district-hospital", "sample", "--json"],
    "replay": ["district-hospital", "sample", "--start", "2026-02-02", "--periods", "3", *QUICK],
    "new": None,
    "thesis": None,
    "today": ["general-hospital", "sample", *QUICK],
    "tradeoff": ["general-hospital", *QUICK],
    "season log": ["winter.bedcore", "--json"],
    "season advise": ["winter.bedcore", *QUICK],
    **dict.fromkeys(
        f"season {verb}" for verb in ["new", "add", "refresh", "record", "trust", "sheet", "change", "export"]
    ),
}


def members(name: str, thing: object) -> set[str]:
    found = {name}
    if callable(thing):
        with contextlib.suppress(ValueError):
            for place, parameter in enumerate(inspect.signature(thing).parameters.values()):
                by_place = parameter.kind is parameter.POSITIONAL_OR_KEYWORD
                found |= {
                    f"{name}({parameter.name})",
                    f"{name}({parameter.name} at {place})" if by_place else name,
                }
    if inspect.isclass(thing):
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        own = (a for c in thing.__mro__ if c.__module__.startswith("bedcore") for a in vars(c))
        for attribute in {*own, *(field.name for field in fields)}:
            if not attribute.startswith(("_", "model_")):
                member = getattr(thing, attribute, None)
                found |= members(f"{name}.{attribute}", member if inspect.isroutine(member) else None)
    return found


def keys(name: str, value: object) -> set[str]:
    if isinstance(value, dict):
        return {name}.union(*(keys(f"{name}.{key}", item) for key, item in value.items()))
    return {name}.union(*(keys(f"{name}[]", item) for item in value)) if isinstance(value, list) else {name}


def output(*words: str) -> str:
    return subprocess.run([sys.executable, "-m", "bedcore", *words], capture_output=True, text=True).stdout


def offered() -> tuple[set[str], set[str]]:
    surface, homes = set(), set()
    for package in map(importlib.import_module, PACKAGES):
        own = (
            n
            for n, v in vars(package).items()
            if str(getattr(v, "__module__", "")).startswith(package.__name__)
        )
        for name in getattr(package, "__all__", [n for n in own if not n.startswith("_")]):
            thing = getattr(package, name)
            surface |= members(f"{package.__name__}.{name}", thing)
            if inspect.isclass(thing) or inspect.isfunction(thing):
                homes.add(f"{thing.__module__}:{thing.__name__}")
    for command, words in COMMANDS.items():
        flags = re.findall(r"--[a-z][a-z-]+\b(?!…)", output(*command.split(), "--help"))
        surface |= {f"{command} {flag}" for flag in flags}
        if words:
            surface |= keys(f"{command} --json", json.loads(output(*command.split(), *words) or "{}"))
    fitted = (
        "scenario.arrivals.epidemic.",
        "scenario.horizon.peak_period",
        "tripwire.",
    )  # Results may improve.
    return {item for item in surface if not any(key in item for key in fitted)}, homes


def plain(value: object) -> object:
    return json.loads(json.dumps(value, default=str))


def saved_files(folder: Path) -> dict[str, dict]:
    files = {}
    for path in sorted(folder.glob("*.toml")):
        scenario = bedcore.load(path)
        cost = bedcore.plan(scenario, paths=20000).run.mean_cost
        files[path.name] = {"keys": plain(scenario.to_dict()), "cost": cost}
    for path in sorted(folder.glob("*.bedcore")):
        season = bedcore.Season.open(shutil.copyfile(path, f"{folder.name}-{path.name}"))
        lists = {
            name: getattr(season, name)() for name in ("log", "corrections", "scenario_changes", "forecasts")
        }
        pins = {name: pin.to_dict() for name, pin in season.pins.items()}
        kept = {"scenario": season.scenario.to_dict(), "pins": pins, "trusted": season.trusted}
        files[path.name] = {"keys": plain(lists | kept), "cost": season.spending().spent}
        season.advise(resolution="draft", paths=50)
        season.done()
    return files


def holds(now: object, then: object) -> bool:
    """More keys may have been added, and the format's number may have risen."""
    if isinstance(then, dict) and isinstance(now, dict):
        return all(key == "format" or holds(now.get(key), value) for key, value in then.items())
    if isinstance(then, list) and isinstance(now, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def importable(home: str) -> bool:
    module, name = home.split(":")
    try:
        return hasattr(importlib.import_module(module), name)
    except ImportError:
        return False


def broken_promises(folder: Path, surface: set[str]) -> tuple[list[str], int]:
    promised, files = json.loads((folder / "promised.json").read_text()), saved_files(folder)
    broken = sorted(set(promised["surface"]) - surface) + [h for h in promised["homes"] if not importable(h)]
    for name, then in promised["files"].items():
        if not holds(files[name]["keys"], then["keys"]) or abs(files[name]["cost"] / then["cost"] - 1) > 0.03:
            broken.append(name)
    return [f"{folder.name}: {promise}" for promise in broken], sum(map(len, promised.values()))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as work, contextlib.chdir(work):
        shutil.copyfile(HERE / "2/daily.bedcore", "winter.bedcore")
        surface, homes = offered()
        if sys.argv[1:2] == ["--record"]:
            record = {
                "surface": sorted(surface),
                "homes": sorted(homes),
                "files": saved_files(HERE / sys.argv[2]),
            }
            (HERE / sys.argv[2] / "promised.json").write_text(json.dumps(record, indent=0) + "\n")
        results = [broken_promises(path.parent, surface) for path in sorted(HERE.glob("*/promised.json"))]
    broken = [promise for own, _ in results for promise in own]
    print(f"{len(broken)} of {sum(count for _, count in results)} promises broken", *broken, sep="; ")
    sys.exit(bool(broken))
