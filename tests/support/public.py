"""The public names, each with its arguments."""

import inspect

import fssi_app
import fssi_app.course
import fssi_core


def public_names():
    """Each dotted name, with [name, kind, default] for each argument if it is a function."""
    found = {}
    for module in (fssi_core, fssi_app, fssi_app.course):
        found |= _members(module.__name__, module)
    return found


def _members(prefix, holder):
    found = {}
    for name in _names(holder):
        path, value = f"{prefix}.{name}", getattr(holder, name, None)
        found[path] = _arguments(value) if callable(value) and not inspect.isclass(value) else None
        if inspect.ismodule(value) or inspect.isclass(value):
            found |= _members(path, value)
        if inspect.isclass(value) and (name.endswith("Error") or name == "Exercise"):
            found[path] = _arguments(value)  # the other classes are made by functions
    return found


def _names(holder):
    if inspect.isclass(holder):
        names = {*vars(holder), *inspect.get_annotations(holder)}
        return sorted(name for name in names if name == "__call__" or not name.startswith("_"))
    if hasattr(holder, "__all__"):
        return holder.__all__
    functions = inspect.getmembers(holder, inspect.isfunction)
    return [name for name, f in functions if f.__module__ == holder.__name__ and name[0] != "_"]


def _arguments(function):
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]
