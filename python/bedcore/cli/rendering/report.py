"""The opening that the studies' reports share."""

from collections.abc import Sequence

from bedcore.advice.caveats import source_line
from bedcore.cli.options.scenarios import title
from bedcore.cli.rendering.output import say_warnings
from bedcore.cli.rendering.terminal import heading, say
from bedcore.scenario import Scenario


def say_opening(
    scenario: Scenario, name: str, finding: str, warnings: Sequence[str], danger: str | None, when: str = ""
) -> None:
    """The scenario and its data, any danger before all else, the main finding, and the other warnings."""
    say(f"{title(scenario, name)}: {when}" if when else title(scenario, name))
    if source := source_line(scenario):
        say(source, "dim")
    say_warnings([danger] if danger else [])
    heading(finding)
    say_warnings([warning for warning in warnings if warning != danger])
