"""Small synthetic files that once gave a wrong plan. faults/cases.json says what is right for each."""

import json
import re
from pathlib import Path

import pytest

import bedcore

FOLDER = Path(__file__).parent / "faults"
CASES = json.loads((FOLDER / "cases.json").read_text())


def outcome(path, case):
    try:
        data = getattr(bedcore, case["read"])(path, **case["options"])
        if getattr(data, "admissions", ()) is None:
            return {"census_only": True}
        fitted = bedcore.fit(bedcore.example("district-hospital"), data, **case["fit"])
    except bedcore.DataError as error:
        return {"refuses": str(error).replace(path.name, "")}
    return {
        "answered": True,
        "start": str(fitted.scenario.horizon.start),
        "mean": fitted.mean,
        "total": float(data.admissions.sum()) if isinstance(data, bedcore.History) else None,
        "patients": fitted.scenario.isolation_ward.patients,
        "warns": any("exceed the hospital" not in text for text in fitted.warnings),
        "says": " ".join([*data.notes, *fitted.warnings]),
    }


def agrees(name, wanted, seen):
    if seen is None:
        return False
    if name in ("refuses", "says"):
        return re.search(wanted, seen)
    return seen == (pytest.approx(wanted, rel=0.15) if name == "mean" else wanted)


@pytest.mark.parametrize("name", CASES)
def test_the_file_has_a_right_outcome(name):
    seen = outcome(FOLDER / name, CASES[name])
    ways = CASES[name]["any_of"]
    assert any(all(agrees(key, wanted, seen.get(key)) for key, wanted in way.items()) for way in ways), seen
