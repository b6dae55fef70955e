"""The side panel that edits a scenario document, and the pieces of forms that dialogs share."""

from typing import Any


def __getattr__(name: str) -> Any:
    if name != "ScenarioPanel":
        raise AttributeError(name)
    from bedcore_gui.forms.panel import ScenarioPanel

    return ScenarioPanel
