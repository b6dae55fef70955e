"""Every scenario key, declared once: for its attribute, validation, the app's form and the reference."""

from bedcore.scenario.field import Kind
from bedcore.scenario.tables.arrivals import Arrivals, Stream
from bedcore.scenario.tables.costs import CostCurve, Costs, Goals
from bedcore.scenario.tables.declaring import CountPerPeriod, PerPeriod, Table, key, table
from bedcore.scenario.tables.horizon import Horizon
from bedcore.scenario.tables.hospital import Beds, IsolationWard, OrdinaryWard, WaitingList, Ward
from bedcore.scenario.tables.limits import Limits
from bedcore.scenario.tables.notes import Notes

__all__ = [
    "Arrivals",
    "CostCurve",
    "CountPerPeriod",
    "PerPeriod",
    "ScenarioTables",
    "Stream",
    "Table",
    "Ward",
]

# fmt: off


class ScenarioTables(Table):
    format: int
    name: str = key(
        "Name", "A title for plans and reports.", group="Scenario", kind=Kind.TEXT, maximum=500, default="")
    currency: str = key(
        "Currency", "A symbol or code, such as £ or HKD, shown beside every sum of money.",
        group="Scenario", kind=Kind.TEXT, maximum=12, default="", since=2)
    horizon: Horizon = table("Scenario")
    beds: Beds = table("Beds")
    isolation_ward: IsolationWard = table("Isolation ward")
    ordinary_ward: OrdinaryWard = table("Ordinary ward")
    waiting_list: WaitingList = table("Waiting list")
    arrivals: Arrivals = table("")
    goals: Goals = table("Goals")
    costs: Costs = table("Costs")
    limits: Limits = table("Limits")
    notes: Notes = table("Notes")
