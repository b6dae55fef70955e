"""The window’s dialogs, one to a module. `dialog` has what they share."""
