"""The public surface of whichever anylipi is imported, as (owner, fact) pairs.

A later release may add facts, and must keep them all. `requires` goes the other way: a later
release may drop one, and must add none.
"""

import enum
import inspect
import os
import pkgutil
import typing
from unittest import mock

import click
from opensearchpy import OpenSearch

import anylipi
from anylipi.analyzer.tables import read_table
from anylipi.cli import cli
from anylipi.transliteration import Model
from reference.public import public_names

REQUIRES = "requires "
_PLAIN = (bool, int, float, str, tuple, type(None))


def surface():
    facts = [f for name in public_names() for f in _object(name, pkgutil.resolve_name(name), ())]
    facts += _command("anylipi", cli)
    facts += _routes()
    for row in read_table("languages"):
        facts += [("language", f"takes {code}") for code in (row["code"], *row["aliases"].split())]
    return set(facts)


def _object(owner, value, within):
    yield owner, "exists"
    if not inspect.isclass(value):
        yield from _function(owner, value, within)
    elif issubclass(value, enum.Enum):
        yield from ((owner, f"has {each.name} = {each.value!r}") for each in value)
    else:
        for base in value.__mro__[1:-1]:
            if issubclass(base, Exception):
                yield owner, f"is a {base.__name__}"
        if "__init__" in vars(value) or issubclass(value, tuple):
            yield from _parameters(owner, value)
        yield from _members(owner, value, within)


def _members(owner, kind, within):
    within = (*within, kind)
    if issubclass(kind, tuple):
        # One more field would break a program that unpacks it.
        yield owner, f"unpacks to {', '.join(kind._fields)}"
    for name, hint in typing.get_type_hints(kind).items():
        yield owner, f"has {name}"
        yield from _results(f"{owner}.{name}", hint, within)
    for name in dir(kind):
        member = inspect.getattr_static(kind, name)
        if name.startswith("_") and name != "__call__":
            continue
        if inspect.isfunction(member):
            yield from _object(f"{owner}.{name}", member, within)
        elif getter := getattr(member, "fget", None) or getattr(member, "func", None):
            yield owner, f"has {name}"
            yield from _results(f"{owner}.{name}", _returned(getter), within)


def _function(owner, function, within):
    yield from _parameters(owner, function)
    yield from _results(f"{owner}()", _returned(function), within)


def _returned(function):
    # Parameters may name types that are imported only for the type checker.
    hint = function.__annotations__.get("return")
    return eval(hint, function.__globals__) if isinstance(hint, str) else hint


def _parameters(owner, function):
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        if each.name == "self":
            continue
        if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD):
            yield owner, f"takes {each.name} at {position}"
        if each.kind in (each.KEYWORD_ONLY, each.POSITIONAL_OR_KEYWORD):
            yield owner, f"takes {each.name} by name"
        if each.default is not each.empty:
            if type(each.default) in _PLAIN:
                yield owner, f"defaults {each.name} to {each.default!r}"
        elif each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            yield owner, REQUIRES + each.name


def _results(owner, hint, within):
    """A result's type is known by the way to it, since its own name and home are internal."""
    is_ours = inspect.isclass(hint) and hint.__module__.startswith("anylipi.")
    # A model is only ever passed on.
    if is_ours and not issubclass(hint, enum.Enum) and hint not in (*within, Model):
        yield from _members(owner, hint, within)
    for inner in typing.get_args(hint):
        yield from _results(owner, inner, within)


def _command(owner, command):
    yield owner, "exists"
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    for each in command.params:
        is_option = isinstance(each, click.Option)
        names = each.opts + each.secondary_opts if is_option else [f"#{arguments.index(each) + 1}"]
        for name in names:
            yield owner, f"takes {name}" + " alone" * (is_option and each.is_flag)
            if each.multiple or each.nargs == -1:
                yield owner, f"takes {name} many times"
            for choice in getattr(each.type, "choices", ()):
                yield owner, f"takes {name} {choice}"
        if each.required:
            yield owner, REQUIRES + names[0]
        if type(each.default) in (int, float, str):
            yield owner, f"defaults {names[0]} to {each.default!r}"
    for name in command.list_commands(None) if isinstance(command, click.Group) else ():
        yield from _command(f"{owner} {name}", command.get_command(None, name))


def _routes():
    """Those that the API describes, and the pages. Routes under /page/ change with the page."""
    from fastapi.testclient import TestClient

    # The routes that write exist only if there is a token.
    with mock.patch.dict(os.environ, ANYLIPI_WRITE_TOKEN="x" * 32):
        app = anylipi.create_app(OpenSearch(), "any")
    described = app.openapi()
    for route, methods in described["paths"].items():
        for method, operation in methods.items():
            owner = f"{method.upper()} {route}"
            yield owner, "exists"
            for each in operation.get("parameters", ()):
                yield owner, f"takes {each['name']}"
                if each["required"]:
                    yield owner, REQUIRES + each["name"]
            for status, answer in operation["responses"].items():
                schema = (
                    answer["content"]["application/json"]["schema"] if "content" in answer else {}
                )
                for field in _fields(schema, described["components"]["schemas"]):
                    yield owner, f"answers {status} with {field}"
    with TestClient(app, base_url="http://localhost") as browser:
        for route in ("/", "/docs", "/openapi.json"):
            if browser.get(route).status_code == 200:
                yield f"GET {route}", "exists"


def _fields(schema, named):
    schema = schema.get("items", schema)
    schema = named.get(schema.get("$ref", "").rpartition("/")[2], schema)
    for name, inner in schema.get("properties", {}).items():
        yield name
        yield from (f"{name}.{field}" for field in _fields(inner, named))
