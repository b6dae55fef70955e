"""Cash, which the hospital pays, apart from the notional cost of harm to patients."""

import numpy as np

from bedcore.engine.run import Amounts, Run

CASH_PARTS = ("to_isolation", "to_ordinary", "idle_bed", "subsidy", "admission")

COST_LABELS = {
    "to_isolation": "Converting to isolation",
    "to_ordinary": "Converting back",
    "subsidy": "Subsidies",
    "shortage": "Patients without an isolation bed",
    "idle_bed": "Idle isolation beds",
    "admission": "Ordinary admissions",
    "diversion": "Emergencies diverted",
    "turned_away": "Turned away from the list",
    "waiting": "Waiting",
    "final_waiting": "Still waiting at the end",
}


def cash(run: Run) -> Amounts:
    """Each path's cost of conversions, idle beds, subsidies and admissions."""
    total: Amounts = np.sum([run.cost_parts[part] for part in CASH_PARTS], axis=0)
    return total


def harm(run: Run) -> Amounts:
    """Each path's cost of shortages, diversions, waiting and being turned away."""
    total: Amounts = np.sum(
        [costs for part, costs in run.cost_parts.items() if part not in CASH_PARTS], axis=0
    )
    return total
