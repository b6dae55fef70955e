"""Checking that what is forecast is the admissions of each period."""

from bedcore.data.detection import vocabulary
from bedcore.data.detection.quantities import Quantity, quantity
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.support.messages import Message, Option


def check_target(name: str, is_chosen: bool, way_on: Option, findings: Findings) -> None:
    """Another measure is refused, unless the user chose it, as with `way_on`."""
    needed = "A forecast of admissions in each period is needed."
    if vocabulary.CUMULATIVE(name):
        raise DataError(f"{name!r} is cumulative. {needed}")
    found = quantity(name)
    if found not in (Quantity.CENSUS, Quantity.RATE, Quantity.OTHER):
        return
    assert found
    said = f"{name!r} looks like {found.value}, not admissions."
    if not is_chosen:
        raise DataError(Message(f"{said} To plan from it even so, use ", way_on, "."))
    findings.warnings.append(f"{said} {needed}")
