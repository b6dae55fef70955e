"""The window’s pages, one to a module. `page` has what they share."""
