"""Import paths of earlier releases, which keep working."""

import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType

# An old module, and those that now hold its names. Where two have a name, the first wins.
MOVED: dict[str, tuple[str, ...]] = {
    "calibration.outlook": ("calibration.arrivals_ahead",),
    "cli.destinations": ("cli.options.destinations",),
    "cli.executors": ("cli.options.executors",),
    "cli.groups": ("cli.options.groups",),
    "cli.output": ("cli.rendering.output",),
    "cli.reading": ("cli.options.reading",),
    "cli.scenarios": ("cli.options.scenarios",),
    "cli.solving": ("cli.options.solving",),
    "cli.structure": ("cli.rendering.structure",),
    "cli.tables": ("cli.rendering.tables",),
    "cli.terminal": ("cli.rendering.terminal",),
    "cli.varying": ("cli.options.varying",),
    "coping": ("advice.warnings",),
    "data.adding": ("data.totals.adding",),
    "data.cumulative": ("data.detection.counting",),
    "data.dates": ("data.formats.dates",),
    "data.delimited": ("data.formats.delimited",),
    "data.extraction": ("data.totals.extraction",),
    "data.hub": ("data.forecasts.hub",),
    "data.layout": ("data.formats.layout",),
    "data.measures": ("data.detection.measures", "data.detection.book"),
    "data.numbers": ("data.formats.numbers",),
    "data.parts": ("data.totals.parts",),
    "data.periods": ("data.totals.periods",),
    "data.selection": ("data.detection.selection",),
    "data.sheets": ("data.formats.sheets",),
    "data.table": ("data.formats.table",),
    "data.timeline": ("data.detection.timeline",),
    "data.vocabulary": ("data.detection.vocabulary",),
    "export": ("advice.export",),
    "files": ("support.files",),
    "memory": ("support.memory",),
    "options": ("support.options",),
    "outlook": ("engine.arrival_outlook",),
    "planning": ("advice.plan", "advice.money"),
    "policy": ("advice.goals", "engine.policy"),
    "records": ("support.records",),
    "scenario.advance": ("advice.next_period",),
    "simulation": ("engine.simulation", "engine.run"),
    "state": ("engine.state",),
    "studies.comparison": ("studies.compare", "studies.outcomes"),
    "studies.plane": ("studies.regions.plane",),
    "studies.replaying": ("studies.replay.replay", "studies.replay.result"),
    "studies.static": ("studies.rivals.fixed_beds",),
    "studies.structure": ("studies.regions.structure",),
    "studies.sweeping": ("studies.sweep",),
    "studies.thumb": ("studies.rivals.rule_of_thumb",),
    "studies.trial": ("engine.trial",),
    "studies.trust": ("studies.check",),
    "studies.wave": ("studies.replay.wave",),
    "translation": ("engine.core_model",),
    "unicode": ("support.encodings",),
    "wording": ("support.wording", "scenario.wording"),
}


class _OldPaths:
    """Finds and loads an old module, as a copy of its successors' names."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        return ModuleSpec(name, self) if package == "bedcore" and old in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        names: dict[str, object] = {}
        for home in reversed(MOVED[module.__name__.partition(".")[2]]):
            held = vars(importlib.import_module(f"bedcore.{home}"))
            names |= {name: value for name, value in held.items() if not name.startswith("__")}
        vars(module).update(names, __all__=[name for name in names if not name.startswith("_")])


def keep_old_paths() -> None:
    sys.meta_path.append(_OldPaths())
