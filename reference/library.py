"""The Python section: each public name, and the types that those return."""

import dataclasses
import enum
import inspect
import pkgutil
import re
import typing
from collections.abc import Iterator

from anylipi import Weights
from anylipi.transliteration import Model
from reference.public import public_names

_LONGEST_LINE = 100
_RESULTS = (
    "The calls above return these. Their fields and methods are public; their import paths are not."
)
_MODEL = "A spelling model, to pass as a `model` argument. Its methods are not public."


def sections() -> Iterator[str]:
    """Yield the paragraphs of the section."""
    yield "## Python"
    shown, module = {}, None
    for each in public_names():
        home, name = each.split(":")
        if home != module:
            yield f"### `{(module := home)}`"
        if (value := pkgutil.resolve_name(each)) in shown:
            yield f"`{home}.{name}` is the same as `{shown[value]}`."
        else:
            shown[value] = f"{home}.{name}"
            yield from _entry(
                shown[value], value, is_constructed=value is Weights or not _is_record(value)
            )
    yield from ("### Result types", _RESULTS)
    for kind in _result_types(list(shown)):
        if kind is Model:
            yield from ("#### `Model`", _MODEL)
        else:
            yield from _entry(kind.__name__, kind, is_constructed=False)


def _entry(title: str, value: object, is_constructed: bool) -> Iterator[str]:
    yield f"#### `{title}`"
    name = title.rpartition(".")[2]
    if not inspect.isclass(value):
        yield from (_signature(name, value), _doc(value))
        return
    if is_constructed and "__init__" in vars(value) and not issubclass(value, Exception):
        yield _signature(name, value)
    yield _doc(value)
    if issubclass(value, enum.Enum):
        yield "Values: " + ", ".join(f"`{each.name}` ({each.value})" for each in value) + "."
        return
    if issubclass(value, Exception):
        yield "Subclass of " + " and ".join(f"`{b.__name__}`" for b in value.__bases__) + "."
    elif not is_constructed and (fields := _fields(value)):
        yield "Fields: " + ", ".join(f"`{n}: {_type(hint)}`" for n, hint in fields.items()) + "."
    for member, function in _members(value):
        if isinstance(function, property):
            hint = _type(_returned(function.fget))
            yield f"**`{name}.{member}`** (`{hint}`). {_doc(function)}"
        else:
            yield from (_signature(f"{name}.{member}", function), _doc(function))


def _is_record(value: object) -> bool:
    return dataclasses.is_dataclass(value) or hasattr(value, "_fields")


def _fields(kind: type) -> dict[str, object]:
    hints = typing.get_type_hints(kind) if _is_record(kind) else {}
    return {name: hint for name, hint in hints.items() if not name.startswith("_")}


def _members(kind: type) -> Iterator[tuple[str, object]]:
    """Yield the public methods and properties. Class methods are internal constructors."""
    for name, member in vars(kind).items():
        is_public = not name.startswith("_") or name == "__call__"
        if is_public and (inspect.isfunction(member) or isinstance(member, property)):
            yield name, member


def _doc(value: object) -> str:
    if not (text := inspect.getdoc(value)):
        raise ValueError(f"{value} is public, and has no docstring")
    return text


def _signature(name: str, function: object) -> str:
    """Parameters have no types here, since their docstring says what they take."""
    signature = inspect.signature(function)
    bare = [_bare(each) for each in signature.parameters.values() if each.name != "self"]
    listed = str(inspect.Signature(bare)).replace("Ellipsis", "...")
    result = "" if inspect.isclass(function) else f" -> {_type(_returned(function))}"
    start = "async " * inspect.iscoroutinefunction(function) + name
    line = start + listed + result
    if len(line) > _LONGEST_LINE:
        pieces, lines = listed[1:-1].split(", "), [""]
        for piece in pieces:
            if len(lines[-1]) + len(piece) > _LONGEST_LINE - 8:
                lines.append("")
            lines[-1] += f"{piece}, "
        line = "\n".join([f"{start}(", *(f"    {each.rstrip()}" for each in lines), f"){result}"])
    return f"```py\n{line}\n```"


def _bare(parameter: inspect.Parameter) -> inspect.Parameter:
    is_plain = type(parameter.default) in (bool, int, float, str, tuple, type(None), type)
    return parameter.replace(
        annotation=parameter.empty, default=parameter.default if is_plain else ...
    )


def _returned(function: object) -> object:
    # Only this annotation is resolved: others may name types imported just for the type checker.
    hint = function.__annotations__.get("return")
    return eval(hint, function.__globals__) if isinstance(hint, str) else hint


def _type(hint: object) -> str:
    return re.sub(r"\b(\w+\.)+(?=\w)", "", inspect.formatannotation(hint)).replace("'", "")


def _result_types(values: list[object]) -> list[type]:
    """Return the classes of ours that the values lead to, other than the values themselves."""
    found = list(values)
    for value in found:
        hints = []
        if not inspect.isclass(value):
            hints.append(_returned(value))
        elif value is not Model:
            hints += _fields(value).values()
            hints += (_returned(getattr(member, "fget", member)) for _, member in _members(value))
        for hint in hints:
            hints += typing.get_args(hint)
            if (
                inspect.isclass(hint)
                and hint.__module__.startswith("anylipi")
                and hint not in found
            ):
                found.append(hint)
    return found[len(values) :]
