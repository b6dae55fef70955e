"""`bedcore season`: a winter's counts, advice and actions, kept in one file."""

from bedcore.cli.commands.season.advising import advise, sheet
from bedcore.cli.commands.season.keeping import add, change, new, record, refresh, trust
from bedcore.cli.commands.season.restoring import restore
from bedcore.cli.commands.season.reviewing import export, log
from bedcore.cli.commands.season.wards import ward

SUBCOMMANDS = (new, add, refresh, record, trust, advise, sheet, change, ward, log, export, restore)
