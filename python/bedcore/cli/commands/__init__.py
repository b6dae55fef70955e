"""The commands. Each is the function of its own name, in the module of that name.

A module with `SUBCOMMANDS` is a group of those functions. Only the command that runs is imported, so the
list in `bedcore --help` comes from this table.
"""

COMMANDS = {
    "today": "Say which beds to open or return today.",
    "plan": "Say what to do this period, and what to expect.",
    "season": "Keep a season's counts, advice and actions in one file.",
    "new": "Write a commented scenario file to start from.",
    "calibrate": "Set arrivals from your own data or a forecast.",
    "tradeoff": "Show what a lower risk costs in beds, list and spend.",
    "compare": "Set the plan against simpler ones.",
    "regions": "Print thresholds for a ward manager to pin up.",
    "sweep": "Plan many variations, or many hospitals.",
    "replay": "Test the plan on a past wave.",
    "thesis": "Recompute the thesis's tables and figures.",
}
