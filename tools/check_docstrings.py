"""Holds everything public to numpydoc: parameters, returns, attributes, and an example for each function."""

import dataclasses
import importlib
import inspect
import pkgutil
import sys

import lvtest

RETURNED = {
    "lvtest._check.report": ("Report", "CheckedRow"),
    "lvtest._core.problems.optima": ("Proof",),
    "lvtest._core.problems.errata": ("Erratum",),
    "lvtest._foreign.library": ("Library",),
}
"""The classes that users get back, but never import."""
_FORM = {"GL06", "GL07", "GL08", "SS01", "SS03", "SS06"}
_FUNCTION = _FORM | {"PR01", "PR02", "PR03", "PR04", "PR07", "PR10", "RT01", "RT03", "EX01"}


def public_modules():
    inner = [each.name for each in pkgutil.iter_modules(lvtest.__path__, "lvtest.") if "._" not in each.name]
    return list(map(importlib.import_module, ["lvtest", *inner]))


def public_objects():
    """Each function and class by its name, with the methods that a class defines."""
    exported = {each.__name__: each.__all__ for each in public_modules()}
    found = {}
    for module, names in (exported | RETURNED).items():
        for name in names:
            if callable(each := getattr(importlib.import_module(module), name)):
                found[f"{module}.{name}"] = each
                members = vars(each).items() if inspect.isclass(each) else ()
                found |= {
                    f"{module}.{name}.{key}": m
                    for key, m in members
                    if inspect.isfunction(inspect.unwrap(m)) and key[0] != "_"
                }
    return found


def faults(name, each):
    from numpydoc.docscrape import NumpyDocString
    from numpydoc.validate import validate

    checks = _FORM if inspect.isclass(each) else _FUNCTION
    parameters = NumpyDocString(inspect.getdoc(each) or "")["Parameters"]
    # A parameter that refers to another function's description has its type there.
    referring = [entry.name.split(", ") for entry in parameters if entry.desc and entry.desc[0].startswith("As in `")]
    excused = {f'Parameter "{parameter}" has no type' for group in referring for parameter in group}
    yield from (message for code, message in validate(name)["errors"] if code in checks and message not in excused)
    if inspect.isclass(each):
        own = vars(each).get("__annotations__", ()) or getattr(each, "_fields", ())
        fields = [field.name for field in dataclasses.fields(each)] if dataclasses.is_dataclass(each) else own
        sections = (NumpyDocString(inspect.cleandoc(kind.__doc__ or "")) for kind in each.__mro__ if kind is not tuple)
        described = [entry.name for text in sections for entry in text["Attributes"]]
        documented = {part.strip() for entry in described for part in entry.split(",")}
        yield from (f"Attributes lacks {field}" for field in fields if field[0] != "_" and field not in documented)


if __name__ == "__main__":
    found = [f"{name}: {fault}" for name, each in public_objects().items() for fault in faults(name, each)]
    for fault in found:
        print(fault)
    sys.exit(bool(found))
