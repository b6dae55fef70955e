import importlib
import pickle
import subprocess
import sys

import pytest

import bedcore
from bedcore._moved import MOVED
from bedcore.support.messages import Message, Option, joined, worded


@pytest.mark.parametrize("old", MOVED)
def test_an_old_module_has_its_successors_names(old):
    module = importlib.import_module(f"bedcore.{old}")
    first = importlib.import_module(f"bedcore.{MOVED[old][0]}")
    assert module.__all__
    assert all(getattr(module, name) is thing for name, thing in vars(first).items() if name[0] != "_")


def test_old_paths_give_the_public_names():
    from bedcore.planning import plan
    from bedcore.policy import solve
    from bedcore.studies.trust import check

    from bedcore.scenario import next_period

    assert (plan, solve, next_period, check) == (
        bedcore.plan,
        bedcore.solve,
        bedcore.next_period,
        bedcore.check,
    )


def test_importing_the_package_loads_nothing_heavy_but_still_reaches_its_parts():
    program = "import sys, bedcore; print('numpy' in sys.modules, bedcore.data.History is bedcore.History)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["False", "True"]


def test_a_misspelt_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="pan"):
        bedcore.pan  # noqa: B018


def test_a_message_keeps_its_options_when_joined_and_pickled():
    first = "Set " + Message(Option("cumulative", False)) + "."
    message = pickle.loads(
        pickle.dumps(joined(" ", [first, Message("Or ", Option("missing", choices=("a", "b")))]))
    )
    assert message == "Set cumulative=False. Or missing='a' or 'b'"
    assert worded(message, lambda option: option.name.upper()) == "Set CUMULATIVE. Or MISSING"
