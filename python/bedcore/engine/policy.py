"""Solving a scenario, and asking the solution what to do."""

from dataclasses import dataclass

from bedcore import _core
from bedcore.engine.core_model import core_model, core_state
from bedcore.engine.state import State, checked_state
from bedcore.errors import Problem, TooLargeError
from bedcore.scenario import Scenario
from bedcore.support.memory import in_words, memory_budget
from bedcore.support.options import Progress, checked_resolution, report, thread_count, whole_number
from bedcore.support.wording import counted


@dataclass(frozen=True)
class Decision:
    """What to do at the start of a period."""

    to_isolation: int
    to_ordinary: int
    referrals: int
    isolation_beds: int
    """Once the conversions are made."""
    outside: bool = False
    """The state lies outside what was solved for. The action is allowed, but may not be the best."""

    def summary(self) -> str:
        if self.to_isolation:
            beds = f"Convert {counted(self.to_isolation, 'ordinary bed')} to isolation"
            beds += f", making {self.isolation_beds:,}"
        elif self.to_ordinary:
            beds = f"Return {counted(self.to_ordinary, 'isolation bed')} to ordinary use"
            beds += f", leaving {self.isolation_beds:,}"
        elif self.isolation_beds:
            beds = f"Keep {counted(self.isolation_beds, 'isolation bed')}"
        else:
            beds = "Open no isolation beds"
        patients = counted(self.referrals, "waiting patient") if self.referrals else "nobody"
        return f"{beds}, and refer {patients} to private hospitals."


class Policy:
    """The best action for every period and state of a scenario. Made by `solve`."""

    def __init__(self, scenario: Scenario, resolution: str, core: _core.Policy) -> None:
        self.scenario = scenario
        self.resolution = resolution
        self._core = core

    @property
    def value(self) -> float:
        """The expected cost from the start. Unless `exact`, it is biased: use the simulated cost."""
        return self._core.value

    @property
    def exact(self) -> bool:
        """Whether every state was solved for, as happens at any resolution if the scenario is small."""
        return self._core.exact

    @property
    def states(self) -> int:
        """How many states were solved for, over all periods."""
        return int(self._core.states)

    def decide(self, period: int = 1, state: State | None = None) -> Decision:
        """The best action. Periods count from 1, and the first period's state defaults to the scenario's."""
        period = whole_number("period", period, 1, self.scenario.horizon.periods)
        state = checked_state(self.scenario, period, state)
        beds, referrals, _, outside = self._core.decide(period, core_state(state))
        change = int(beds - state.isolation_beds)
        return Decision(max(change, 0), max(-change, 0), int(referrals), int(beds), outside)

    def __repr__(self) -> str:
        return f"<Policy {self.scenario.name!r}, {self.resolution}, {self.states:,} states>"


def solve(
    scenario: Scenario,
    resolution: str = "standard",
    threads: int | None = None,
    progress: Progress | None = None,
) -> Policy:
    """Find the policy of least expected cost, at "draft", "standard", "fine" or "exact" resolution.

    `progress` is called with the share done, and stops the solve by raising.
    """
    core = solve_model(core_model(scenario), checked_resolution(resolution), threads, progress)
    return Policy(scenario, resolution, core)


def solve_model(
    model: _core.Model,
    resolution: str,
    threads: int | None,
    progress: Progress | None,
    *,
    fixed_beds: bool = False,
) -> _core.Policy:
    advice = 'a shorter horizon, a narrower peak range, or resolution "draft"'
    if resolution == "exact":
        advice = 'resolution "fine" or "standard"'
    try:
        core = _core.solve(model, resolution, fixed_beds, memory_budget(), thread_count(threads), progress)
    except _core.TooLarge as error:
        states, size = error.args
        message = (
            f'solving at "{resolution}" needs {in_words(size)} of memory, for {_roughly(states)} states, '
            f"and {in_words(memory_budget())} can be used here. Try {advice}."
        )
        raise TooLargeError([Problem("", message)]) from None
    except MemoryError:
        message = f'solving at "{resolution}" ran out of memory. Try {advice}.'
        raise TooLargeError([Problem("", message)]) from None
    report(progress, 1.0)
    return core


def _roughly(count: float) -> str:
    for word, scale in (("trillion", 1e12), ("billion", 1e9), ("million", 1e6)):
        if scale <= count < 1000 * scale:
            return f"about {count / scale:.0f} {word}"
    return f"about {count:.0e}"
