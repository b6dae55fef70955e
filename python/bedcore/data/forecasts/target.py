"""Checking that what is forecast is the admissions of each period."""

from bedcore.data.detection import vocabulary
from bedcore.data.detection.description import Description
from bedcore.data.detection.quantities import quantity
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.support.messages import Message, Option


def check_target(name: str, is_chosen: bool, way_on: Option, findings: Findings) -> None:
    """Another measure is refused, unless the user chose it, as with `way_on`."""
    needed = "A forecast of admissions in each period is needed."
    if vocabulary.CUMULATIVE(name):
        raise DataError(f"{name!r} is cumulative. {needed}")
    description = Description(name, quantity(name), name, name, True)
    if not description.is_another_measure:
        return
    if not is_chosen:
        raise DataError(Message(description.mismatch, " To plan from it even so, use ", way_on, "."))
    findings.warnings.append(f"{description.mismatch} {needed}")
