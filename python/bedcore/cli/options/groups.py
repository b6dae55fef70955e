"""Options that several commands share, declared once as a dataclass."""

import dataclasses
import inspect
from collections.abc import Callable
from typing import Any


def with_groups_as_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer each field of a dataclass parameter as an option. The command gets the dataclass.

    The parameter's default, if it has one, supplies the options' defaults.
    """
    parameters: list[inspect.Parameter] = []
    groups: dict[str, Any] = {}
    for parameter in inspect.signature(command).parameters.values():
        group: Any = parameter.annotation
        if dataclasses.is_dataclass(group):
            groups[parameter.name] = group
            parameters += [
                field.replace(default=getattr(parameter.default, field.name, field.default))
                for field in inspect.signature(parameter.annotation).parameters.values()
            ]
        else:
            parameters.append(parameter)

    def flat(**options: Any) -> None:
        for name, group in groups.items():
            options[name] = group(**{f.name: options.pop(f.name) for f in dataclasses.fields(group)})
        command(**options)

    flat.__name__, flat.__doc__ = command.__name__, command.__doc__
    flat.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    keywords = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in parameters]
    vars(flat)["__signature__"] = inspect.Signature(keywords)
    return flat
