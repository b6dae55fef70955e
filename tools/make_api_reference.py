"""Write docs/api.md from the public names' docstrings, and say what those leave out."""

import dataclasses
import inspect
import re
import sys
from collections.abc import Iterator
from importlib import import_module
from itertools import groupby
from pathlib import Path
from typing import Any

from docstring_parser import Docstring, DocstringStyle, parse

import bedcore
from bedcore.support.files import write_atomically

PAGE = Path(__file__).resolve().parents[1] / "docs" / "api.md"
_INTRODUCTION = """\
# API reference

<!-- Written by tools/make_api_reference.py, from the docstrings. -->

Every public name. [Python API and analyses](analyses.md) shows them at work.
"""
# By the layer that a name lives in.
_HEADINGS = {
    "scenario": "Scenarios",
    "data": "Data",
    "calibration": "Forecasts",
    "advice": "Advice",
    "engine": "Policies and simulation",
    "season": "Seasons",
    "studies": "Studies",
    "errors": "Errors",
}
_FURTHER = {
    "scenario": ("Field", "NamedWard", "Refit", "parse_setting", "starter_text"),
    "data": ("Preview", "parse_date", "preview", "sample_history_path"),
    "calibration": ("Change",),
    "season": ("Added", "Coverage", "Source", "Spending"),
    "export": ("csv_text", "input_records", "plan_tables", "write_csv", "write_workbook"),
}
Documented = Any
"""A function, class, method or property."""


def public_names() -> Iterator[tuple[str, Documented]]:
    for name in vars(bedcore)["__all__"]:
        if callable(thing := getattr(bedcore, name)):
            yield f"bedcore.{name}", thing
    for module, names in _FURTHER.items():
        for name in names:
            yield f"bedcore.{module}.{name}", getattr(import_module(f"bedcore.{module}"), name)


def members(kind: Documented) -> Iterator[tuple[str, Documented]]:
    """A class's methods and properties, without those that it has from Python or another public class."""
    public = [thing for _, thing in public_names()]
    bases = [base for base in getattr(kind, "__mro__", ()) if base is kind or base not in public]
    for name in dict.fromkeys(
        n for base in bases if base.__module__.startswith("bedcore") for n in vars(base)
    ):
        member = getattr(kind, name)
        if not name.startswith("_") and (inspect.isroutine(member) or inspect.isdatadescriptor(member)):
            yield name, member


def _is_property(thing: object) -> bool:
    return not callable(thing)


def _docstring(thing: Documented) -> Docstring:
    return parse(inspect.cleandoc(thing.__doc__ or ""), DocstringStyle.GOOGLE)


def _parameters(thing: Documented) -> list[inspect.Parameter]:
    return [each for each in inspect.signature(thing).parameters.values() if each.name != "self"]


def _call(name: str, thing: Documented) -> str:
    is_made_for_you = inspect.isclass(thing) and not any(
        p.args[0] == "param" for p in _docstring(thing).params
    )
    if _is_property(thing) or is_made_for_you:
        return name
    bare = [each.replace(annotation=each.empty) for each in _parameters(thing)]
    return f"{name}{inspect.Signature(bare)}"


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split())


def _entry(heading: str, name: str, thing: Documented) -> Iterator[str]:
    told = _docstring(thing)
    yield f"{heading} `{_call(name, thing)}`\n"
    yield from (f"{text}\n" for text in (told.short_description, told.long_description) if text)
    facts = [f"- `{each.arg_name}`: {_one_line(each.description)}" for each in told.params]
    facts += [
        f"- **Returns:** {_one_line(each.args[-1] if not each.description else each.description)}"
        for each in told.many_returns
    ]
    facts += [f"- **Raises** `{each.type_name}`: {_one_line(each.description)}" for each in told.raises]
    if facts:
        yield "\n".join(facts) + "\n"


def current_page() -> str:
    def layer(named: tuple[str, Documented]) -> int:
        return list(_HEADINGS).index(named[1].__module__.split(".")[1])

    parts = [_INTRODUCTION]
    for place, named in groupby(sorted(public_names(), key=layer), key=layer):
        parts.append(f"## {list(_HEADINGS.values())[place]}\n")
        for name, thing in sorted(named, key=lambda pair: (inspect.isclass(pair[1]), pair[0])):
            parts += _entry("###", name, thing)
            for own, member in members(thing):
                parts += _entry("####", f"{thing.__name__}.{own}", member)
    return "\n".join(parts)


def _left_out(thing: Documented) -> list[str]:
    if not thing.__doc__:
        return ["its docstring"]
    told = _docstring(thing)
    named = {name for each in told.params for name in re.findall(r"\w+", each.arg_name)}
    if _is_property(thing):
        return []
    if inspect.isclass(thing):
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        return [field.name for field in fields if field.name not in named and not field.name.startswith("_")]
    parameters = _parameters(thing)
    missing = [each.name for each in parameters if each.name not in named]
    # With no parameters, the first line is the result.
    if parameters and not told.returns and inspect.signature(thing).return_annotation not in (None, "None"):
        missing.append("its result")
    return missing


def gaps() -> list[str]:
    """Each public name whose docstring leaves something out."""
    things = dict(public_names())
    things |= {f"{name}.{own}": member for name, thing in things.items() for own, member in members(thing)}
    return [
        f"{name}: {', '.join(missing)}" for name, thing in things.items() if (missing := _left_out(thing))
    ]


if __name__ == "__main__":
    write_atomically(PAGE, current_page().encode())
    sys.exit("\n".join(gaps()) or 0)
