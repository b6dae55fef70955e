"""What a reader must know of a scenario's figures, in every report that rests on them."""

from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.made_up import figures
from bedcore.scenario.wording import period_name, period_noun
from bedcore.support.wording import listed

_MOST_NAMED = 6


def caveats(scenario: Scenario) -> list[str]:
    """Doubts about the data, periods beyond the forecast, and figures that are made up."""
    found = [*scenario.notes.doubts, _nothing_to_grow(scenario), _extrapolated(scenario)]
    return [caveat for caveat in (*found, made_up_warning(scenario)) if caveat]


def made_up_warning(scenario: Scenario) -> str | None:
    made_up = scenario.made_up
    if not made_up:
        return None
    if len(made_up) == len(figures(scenario._given)):
        return "Every figure in this scenario is made up. Put in your own before you act on it."
    if len(made_up) == 1:
        return f"One figure is still made up: {_label(made_up[0])}. Put in your own before you act on it."
    names = [_label(key) for key in made_up]
    if len(made_up) > len(figures(scenario._given)) / 2:
        return "Most figures in this scenario are still made up. Put in your own before you act on it."
    if len(made_up) > _MOST_NAMED:
        groups = listed(list(dict.fromkeys(FIELDS[key].group.lower() for key in made_up)))
        return f"{len(made_up)} figures are still made up, under {groups}. Put in your own before you act."
    return f"{len(made_up)} figures are still made up: {'; '.join(names)}. Put in your own before you act."


def source_line(scenario: Scenario) -> str:
    """Such as "Fitted to admissions.csv, St Mary.", or "" if the scenario names no data."""
    source = scenario.notes.source
    return f"Fitted to {source.removesuffix('.')}." if source else ""


def extrapolated_periods(scenario: Scenario) -> range:
    """The periods beyond the end of the published forecast, if there was one."""
    covered, periods = scenario.notes.forecast_periods, scenario.horizon.periods
    return range((periods if covered is None else covered) + 1, periods + 1)


def _label(key: str) -> str:
    return f"{FIELDS[key].label.lower()} ({FIELDS[key].group.lower()})"


def _extrapolated(scenario: Scenario) -> str | None:
    if not (beyond := extrapolated_periods(scenario)):
        return None
    return (
        f"The published forecast ends before {period_name(scenario, beyond[0])}. That "
        f"{period_noun(scenario)} and later ones are extrapolated."
    )


def _nothing_to_grow(scenario: Scenario) -> str | None:
    epidemic = scenario.arrivals.epidemic
    if (
        not epidemic.growth
        or epidemic.last
        or epidemic.variance
        or scenario.horizon.peak_period in (0, (0, 0))
    ):
        return None
    return (
        f"Epidemic arrivals grow from last {period_noun(scenario)}'s, which were 0, so this plan foresees "
        f"none at all. If the epidemic is not over, give an average of recent {period_noun(scenario)}s."
    )
