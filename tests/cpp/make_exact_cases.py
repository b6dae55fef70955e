"""Writes exact_cases.inc: the known answers as C++, for platforms that are tested without Python."""

import json
import math
from pathlib import Path
from unittest import mock

import bedcore
from bedcore import _core
from bedcore.engine import core_model

HERE = Path(__file__).parent
ANSWERS = HERE.parent / "python" / "answers"
TARGET = HERE / "exact_cases.inc"


class Source(str):
    """C++ text."""


class Recorder:
    """Stands in for the compiled core, and returns each call as the C++ that would make the same object."""

    PEAK_NOT_SEEN = _core.PEAK_NOT_SEEN

    def __init__(self, function=""):
        self.function = function

    def __getattr__(self, name):
        return Recorder(f"{self.function}::{name}" if self.function else name)

    def __call__(self, *values, **named):
        arguments = ", ".join(map(literal, (*values, *named.values())))
        return Source(f"{self.function}({arguments})" if "::" in self.function else f"{{{arguments}}}")


def literal(value):
    if isinstance(value, Source):
        return value
    if isinstance(value, list):
        return f"{{{', '.join(map(literal, value))}}}"
    return "unlimited" if value == math.inf else json.dumps(value)


def text():
    lines = ["// Written by make_exact_cases.py, from tests/python/answers."]
    for name, known in json.loads((ANSWERS / "cases.json").read_text()).items():
        with mock.patch.object(core_model, "_core", Recorder()):
            model = core_model.core_model(bedcore.load(ANSWERS / f"{name}.toml"))
        answer = [known[key] for key in ("value", "to_isolation", "to_ordinary", "referrals")]
        lines.append(f"{literal([name, *answer, model])},")
    return "\n".join([*lines, ""])


if __name__ == "__main__":
    TARGET.write_text(text())
