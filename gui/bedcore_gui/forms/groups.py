"""Which card of the side form each field is on."""

from bedcore.scenario import FIELDS, Field

MAIN, ADVANCED = "What matters most", "Advanced"

_MAIN_KEYS = (
    "beds.total",
    "beds.isolation",
    "beds.wards",
    "limits.conversion_days",
    "limits.max_electives",
    "waiting_list.patients",
    "goals.subsidy_budget",
    "goals.shortage_risk",
)


def group_of(field: Field) -> str:
    if field.key in _MAIN_KEYS:
        return MAIN
    return ADVANCED if field.advanced else field.group


def grouped_fields() -> dict[str, list[Field]]:
    """The few that matter first, and those for an analyst last."""
    groups = {MAIN: [FIELDS[key] for key in _MAIN_KEYS]}
    for field in sorted(FIELDS.values(), key=lambda field: field.advanced):
        if field.key not in _MAIN_KEYS:
            groups.setdefault(group_of(field), []).append(field)
    return groups
