"""The public API as lines of text: `python -m tests.released.public_api` prints today's."""

import dataclasses
import importlib
import inspect
import pkgutil

import trophic_core

ANY_DEFAULT = type("AnyDefault", (), {"__repr__": lambda self: "..."})()


def modules():
    found = pkgutil.walk_packages(trophic_core.__path__, "trophic_core.")
    loaded = [importlib.import_module(m.name) for m in found if "._" not in m.name]
    return [module for module in loaded if hasattr(module, "__all__")]


def bare(function):
    """A signature with neither types nor the values of defaults."""
    parameters = [
        p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else ANY_DEFAULT)
        for p in inspect.signature(function).parameters.values()
    ]
    return inspect.Signature(parameters)


def members(kind):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("trophic_core")]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(name for name in names if not name.startswith("_"))


def entries():
    """Each public name, with its signature if it can be called."""
    found = {}
    for module in modules():
        for name in sorted(module.__all__):
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            is_made_by_call = dataclasses.is_dataclass(thing) or inspect.isfunction(
                getattr(thing, "__init__", None)
            )
            is_class = inspect.isclass(thing)
            found[path] = (
                bare(thing) if inspect.isfunction(thing) or (is_class and is_made_by_call) else None
            )
            for member in members(thing) if is_class else ():
                method = getattr(thing, member, None)
                is_method = inspect.isfunction(method) or inspect.ismethod(method)
                # A constructor's arguments already list the fields.
                if is_method or not found[path] or member not in found[path].parameters:
                    found[f"{path}.{member}"] = bare(method) if is_method else None
    return found


if __name__ == "__main__":
    for name, signature in entries().items():
        print(f"{name}{signature or ''}".removeprefix("trophic_core."))
