"""Saying so first, and why, when the advice leaves a high chance of running short at once."""

from bisect import bisect_left

import numpy as np

from bedcore.advice.money import COST_LABELS
from bedcore.advice.obstacles import obstacles
from bedcore.engine.beds import allowed_beds
from bedcore.engine.policy import Policy
from bedcore.engine.run import Run
from bedcore.engine.trial import Trial
from bedcore.scenario import Scenario
from bedcore.scenario.wording import on_any_day, period_noun
from bedcore.support.messages import Message, Option, joined
from bedcore.support.wording import counted, fine_percent, money, percent

DANGEROUS_CHANCE = 0.25

_GAIN_WORTH_NAMING = 0.02
_ALL_BUT_CERTAIN = 0.95
_PATHS = 500


def danger_warning(policy: Policy, run: Run) -> str | None:
    scenario, chance = run.scenario, float(run.shortage_chance[0])
    if chance <= DANGEROUS_CHANCE:
        return None
    return Message(
        f"The chance of running short of isolation beds{on_any_day(scenario)} this {period_noun(scenario)} "
        f"is {percent(chance)}, even if you follow this plan. ",
        danger_cause(policy, run),
    )


def danger_cause(policy: Policy, run: Run) -> str:
    """Which limit keeps the first period's chance high, and which price keeps it higher than it need be."""
    chosen, chance = policy.decide().isolation_beds, float(run.shortage_chance[0])
    more = [int(beds) for beds in allowed_beds(run.scenario) if beds > chosen]
    least = _chance_with(run, more[-1]) if more else chance
    sentences: list[str] = []
    if least > DANGEROUS_CHANCE:
        sentences.append(unavoidable(least, chance, obstacles(run, 1, least)))
        if (goal := run.scenario.goals.shortage_risk) is not None and least > goal:
            first = f"{period_noun(run.scenario)} 1"
            sentences.append(f"So the risk goal of {fine_percent(goal)} cannot be met in {first}.")
    if least <= DANGEROUS_CHANCE or chance - least >= _GAIN_WORTH_NAMING:
        enough = max(DANGEROUS_CHANCE, least + _GAIN_WORTH_NAMING / 2 if least > DANGEROUS_CHANCE else 0)
        safer = more[bisect_left(more, True, key=lambda beds: _chance_with(run, beds) <= enough)]
        sentences.append(_outweighed(policy, safer, _chance_with(run, safer)))
    return joined(" ", sentences)


def unavoidable(least_chance: float, chance: float, cause: str, who: str = "No plan") -> str:
    """The sentence that says how low the chance could be at best, and why no lower."""
    help_it = (
        "lower it" if percent(least_chance) == percent(chance) else f"bring it below {percent(least_chance)}"
    )
    help_it = "prevent it" if least_chance >= _ALL_BUT_CERTAIN else help_it
    return Message(f"{who} can {help_it}: ", cause, ".")


def _chance_with(run: Run, beds: int) -> float:
    return float(run.shortage_chance_with(beds)[0])


def _outweighed(policy: Policy, beds: int, chance: float) -> str:
    """Follows both first actions through the same futures, to see which cost the safer one adds most to."""
    scenario, noun = policy.scenario, period_noun(policy.scenario)
    trial = Trial.draw(scenario, _PATHS, tuning=True)
    chosen, safer = trial.run(policy).cost_parts, trial.run(policy.starting_with(beds)).cost_parts
    added = {part: float(np.mean(safer[part] - chosen[part])) for part in chosen if part != "shortage"}
    part = max(added, key=added.__getitem__)
    shortage = f"a shortage at {money(policy.shortage_price, scenario.currency)} a patient a {noun}"
    option = f"With {counted(beds, 'isolation bed')} it would be {percent(chance)}, but "
    if added[part] > 0:
        extra = money(float(f"{added[part]:.2g}"), scenario.currency)
        why = Message(
            f"{option}other costs outweigh {shortage}: most of all, about {extra} more for "
            f"“{COST_LABELS[part].lower()}” (",
            Option(f"costs.{part}.linear" if part in ("waiting", "subsidy") else f"costs.{part}"),
            "). ",
        )
    else:
        why = Message(f"{option}the plan sees too little gain in that, with {shortage}. ")
    return why + for_less_risk(scenario)


def for_less_risk(scenario: Scenario) -> str:
    if (goal := scenario.goals.shortage_risk) is not None:
        return Message(
            f"Your goal allows {percent(goal)}; for less risk, lower ",
            Option("goals.shortage_risk"),
            ".",
        )
    return Message(
        "For less risk, set ", Option("goals.shortage_risk"), " or raise ", Option("costs.shortage"), "."
    )
