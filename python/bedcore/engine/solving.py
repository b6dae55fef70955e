"""Calling the core's solver, within the memory that it may use."""

from dataclasses import dataclass, field

from bedcore import _core
from bedcore.engine.core_model import OWN_PRICES, Prices, core_model
from bedcore.errors import Problem, TooLargeError
from bedcore.scenario import Scenario
from bedcore.support.memory import in_words, memory_budget
from bedcore.support.messages import Message, Option
from bedcore.support.options import Progress, report, thread_count


@dataclass(frozen=True)
class Recipe:
    """With a scenario and a resolution, all that decides a solve's result.

    Attributes:
        prices: To solve at.
        fixed_beds: The limits hold the beds at one number, so that fewer nodes will do.
        visits: Where a similar policy went, in place of the coarser solves that would find that out.
    """

    prices: Prices = OWN_PRICES
    fixed_beds: bool = False
    visits: list[list[list[float]]] = field(default_factory=list)


def solve_core(
    scenario: Scenario, resolution: str, recipe: Recipe, threads: int | None, progress: Progress | None
) -> _core.Policy:
    model, budget = core_model(scenario, recipe.prices), memory_budget()
    try:
        core = _core.solve(
            model, resolution, recipe.fixed_beds, recipe.visits, budget, thread_count(threads), progress
        )
    except _core.TooLarge as error:
        states, size = error.args
        purpose = f", for {_roughly(states)} states," if states else ","
        need = f"needs {in_words(size)} of memory{purpose} and {in_words(budget)} can be used here"
        raise _too_large(resolution, need) from None
    except MemoryError:
        raise _too_large(resolution, "ran out of memory") from None
    report(progress, 1.0)
    return core


def _too_large(resolution: str, trouble: str) -> TooLargeError:
    remedy = Message("a shorter horizon, a narrower peak range, or ", Option("resolution", "draft"))
    if resolution == "exact":
        remedy = Message(Option("resolution", choices=("fine", "standard")))
    elif resolution == "draft":
        remedy = Message("a shorter horizon or a narrower peak range")
    return TooLargeError([Problem("", Message(f'solving at "{resolution}" {trouble}. Try ', remedy, "."))])


def _roughly(count: float) -> str:
    for word, scale in (("trillion", 1e12), ("billion", 1e9), ("million", 1e6)):
        if scale <= count < 1000 * scale:
            return f"about {count / scale:.0f} {word}"
    return f"about {count:.0e}"
