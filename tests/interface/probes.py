"""What each front end offers today, as flat lists of facts that a user's program may rely on."""

import dataclasses
import inspect
import re
from contextlib import suppress

import neo4j
import typer.main

import tempomatch as tm
from tempomatch.cli.app import build_app

# Methods whose results have a class of their own that the package does not export.
RETURNED = {"Loaded": tm.Database.load}


def python_names():
    """Exported names, their bases, their public members, and their parameters in order."""
    for name in tm.__all__:
        yield from _described(name, getattr(tm, name))
    for name, method in RETURNED.items():
        yield from _described(name, inspect.signature(method, eval_str=True).return_annotation)


def _described(name, thing):
    yield name
    if not inspect.isclass(thing):
        yield from _parameters(name, thing)
    elif issubclass(thing, Exception):
        yield from (f"{name} is a {base.__name__}" for base in thing.__mro__[1:])
    else:
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        for member in {*dir(thing), *(field.name for field in fields)}:
            if not member.startswith("_"):
                yield f"{name}.{member}"
                yield from _parameters(f"{name}.{member}", getattr(thing, member, None))


def _parameters(name, function):
    if not inspect.isfunction(function):
        return
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield f"{name}(argument {position})"
            if parameter.default is not parameter.empty:
                yield f"{name}(argument {position}, optional)"
        if parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY):
            yield f"{name}({parameter.name}=)"


def flags(command=None, path="tempomatch"):
    """Commands, their arguments, and their flags with whether each takes a value."""
    command = command or typer.main.get_command(build_app())
    yield path
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    yield from (f"{path} (argument {position})" for position in range(len(arguments)))
    for option in command.params:
        if option.param_type_name == "option":
            value = "" if option.is_flag else " VALUE"
            yield from (f"{path} {flag}{value}" for flag in option.opts + option.secondary_opts)
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{path} {name}")


def procedures(driver):
    """Procedures with their mode, and their arguments and columns with positions and types."""
    listing = """
        SHOW PROCEDURES YIELD name, mode, argumentDescription, returnDescription
        WHERE name STARTS WITH 'tempomatch.'
    """
    for name, mode, arguments, columns in driver.execute_query(listing).records:
        yield f"{name} {mode}"
        for position, argument in enumerate(arguments):
            optional = ", optional" if "default" in argument else ""
            yield f"{name}(argument {position}: {argument['type']}{optional})"
        yield from (f"{name} yields {column['name']}: {column['type']}" for column in columns)


def routes(app):
    """Routes with their parameters and body fields, and the fields of their answers."""
    description = app.openapi()
    for path, methods in description["paths"].items():
        for method, operation in methods.items():
            route = f"{method.upper()} {re.sub(r'{.*?}', '{}', path)}"
            yield route
            for parameter in operation.get("parameters", ()):
                if parameter["in"] == "query":
                    yield f"{route} ?{parameter['name']}"
            yield from _fields(f"{route} takes", operation.get("requestBody", {}), description)
            for status, response in operation["responses"].items():
                yield from _fields(f"{route} {status} gives", response, description)


def _fields(prefix, message, description):
    schema = message.get("content", {}).get("application/json", {}).get("schema", {})
    schema = schema.get("items", schema)
    if reference := schema.get("$ref"):
        schema = description["components"]["schemas"][reference.rpartition("/")[2]]
    return (f"{prefix} {field}" for field in schema.get("properties", ()))


def complaint(call, names):
    """What a call says of these keywords. None is the default of each, so only names are judged."""
    with suppress(TypeError, AttributeError):  # It went on to the data, and there is none.
        try:
            call(**dict.fromkeys(names))
        except (tm.TempomatchError, neo4j.exceptions.Neo4jError) as error:
            return str(error)
    return ""
