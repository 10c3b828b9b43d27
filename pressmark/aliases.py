"""Keeps the import paths of earlier releases working, as the same objects that today's paths give.

`aliases.tsv` lists each old path beside the current one. A package's row serves for all that is in it,
so only what was moved or renamed has a row of its own.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.resources import files
from importlib.util import find_spec
from pkgutil import resolve_name
from types import CodeType, ModuleType

_, *_ROWS = (files("pressmark") / "aliases.tsv").read_text("utf-8").splitlines()
ALIASES = dict(map(str.split, _ROWS))


def current_path(old_path: str) -> str:
    """Return today's dotted path for an old one, by the longest row that matches. Any other is unchanged."""
    if old_path in ALIASES:
        return ALIASES[old_path]
    parent, _, name = old_path.rpartition(".")
    return f"{current_path(parent)}.{name}" if parent else name


def _old_members() -> dict[str, dict[str, str]]:
    members: dict[str, dict[str, str]] = {}
    for old_path, new_path in ALIASES.items():
        parent, _, name = old_path.rpartition(".")
        members.setdefault(current_path(parent), {})[name] = new_path
    return members


# For each of today's modules, the names that it once had and where each now is.
_OLD_MEMBERS = _old_members()


def install() -> None:
    """Make the old paths importable."""
    # First, or Python would find the file under its package and run it again as a second module.
    sys.meta_path.insert(0, _Finder())
    for name in _OLD_MEMBERS.keys() & sys.modules.keys():
        _add_old_members(sys.modules[name])


def _add_old_members(module: ModuleType) -> None:
    """Serve `from package import old_name`, for which Python asks the package and no finder."""
    vars(module)["__getattr__"] = partial(_old_member, module.__name__)


def _old_member(module_name: str, name: str) -> object:
    if name not in _OLD_MEMBERS[module_name]:
        raise AttributeError(f"module {module_name!r} has no attribute {name!r}")
    return resolve_name(_OLD_MEMBERS[module_name][name])


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if (current := current_path(name)) != name:
            return _alias_spec(name, current)
        if name in _OLD_MEMBERS and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _LoaderWithOldMembers(name, spec.origin)
            return spec
        return None


def _alias_spec(old_name: str, name: str) -> ModuleSpec | None:
    if not (spec := find_spec(name)):
        return None
    is_package = spec.submodule_search_locations is not None
    return ModuleSpec(old_name, _AliasLoader(spec), origin=spec.origin, is_package=is_package)


class _AliasLoader(Loader):
    """Puts today's module in the place of the empty one that Python makes for an old name."""

    def __init__(self, spec: ModuleSpec) -> None:
        self.spec = spec

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self.spec.name)

    def get_code(self, name: str) -> CodeType | None:
        """Serve `python -m`."""
        return SourceFileLoader(self.spec.name, self.spec.origin or "").get_code(self.spec.name)


class _LoaderWithOldMembers(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _add_old_members(module)
