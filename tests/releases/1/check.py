#!/usr/bin/env python3
"""Does the installed bedcore keep the first release's promises? `--record` wrote promised.json from it."""

import contextlib
import dataclasses
import importlib
import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import bedcore

HERE = Path(__file__).parent
PACKAGES = ("bedcore", "bedcore.data", "bedcore.calibration", "bedcore.scenario", "bedcore.export")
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
        surface |= {
            f"{command} {flag}" for flag in re.findall(r"--[a-z][a-z-]+\b(?!…)", output(command, "--help"))
        }
        if words:
            surface |= keys(f"{command} --json", json.loads(output(command, *words) or "{}"))
    fitted = ("scenario.arrivals.epidemic.", "scenario.horizon.peak_period")  # Results, which may improve.
    return {item for item in surface if not any(key in item for key in fitted)}, homes


def saved_files() -> dict[str, dict]:
    scenarios = {path.name: bedcore.load(path) for path in sorted(HERE.glob("*.toml"))}
    return {
        name: {
            "keys": json.loads(json.dumps(s.to_dict(), default=str)),
            "cost": bedcore.plan(s, paths=20000).run.mean_cost,
        }
        for name, s in scenarios.items()
    }


def holds(now: object, then: object) -> bool:
    return (
        all(holds(now.get(k), v) for k, v in then.items()) if isinstance(then, dict) and now else now == then
    )


def importable(home: str) -> bool:
    module, name = home.split(":")
    try:
        return hasattr(importlib.import_module(module), name)
    except ImportError:
        return False


if __name__ == "__main__":
    (surface, homes), files = offered(), saved_files()
    if sys.argv[1:] == ["--record"]:
        record = {"surface": sorted(surface), "homes": sorted(homes), "files": files}
        (HERE / "promised.json").write_text(json.dumps(record, indent=0) + "\n")
    promised = json.loads((HERE / "promised.json").read_text())
    broken = sorted(set(promised["surface"]) - surface) + [h for h in promised["homes"] if not importable(h)]
    for name, then in promised["files"].items():
        now = files[name]
        if not holds(now["keys"] | {"format": 1}, then["keys"]) or abs(now["cost"] / then["cost"] - 1) > 0.03:
            broken.append(name)
    print(f"{len(broken)} of {sum(map(len, promised.values()))} promises broken", *broken, sep="; ")
    sys.exit(bool(broken))
