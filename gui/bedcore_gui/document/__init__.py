"""The scenario being edited, and its life as a file of its own or in a season.

A main window needs three lines:

    document = ScenarioDocument(parent=window)
    files = FileActions(window, document)   # then files.fill_menus(file_menu, edit_menu)
    files.start(file)                       # recovered work, `file`, the last file or an example
"""

from bedcore_gui.document.document import ScenarioDocument
from bedcore_gui.document.file_actions import FileActions
from bedcore_gui.document.storage import settings

__all__ = ["FileActions", "ScenarioDocument", "settings"]
