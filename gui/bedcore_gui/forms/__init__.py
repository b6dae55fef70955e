"""The side panel that edits a scenario document: `ScenarioPanel(document, bedcore.arrival_outlook)`."""

from bedcore_gui.forms.panel import ScenarioPanel

__all__ = ["ScenarioPanel"]
