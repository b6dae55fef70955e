"""The side panel that edits a scenario document, and the pieces of forms that dialogs share."""
