"""Imports, in an interpreter that has no files.

The standard library is read into memory while the interpreter is built. A plug-in's own modules,
and the packages that they import, come with it as an archive.
"""

import importlib.abc
import importlib.util
import pathlib
import sys
import types
import zlib
from collections.abc import Callable, Collection
from importlib.machinery import ModuleSpec

# These need a screen, an installer or other processes.
LEFT_OUT = {"ensurepip", "idlelib", "pydoc_data", "site-packages", "test", "tkinter", "turtledemo"}
NUMERIC = {"numpy", "scipy", "pandas"}
# Packages import these as a matter of course, to open files that a plug-in does not have.
HOLLOW = {"_bz2", "_lzma"}


class Sources(importlib.abc.MetaPathFinder, importlib.abc.SourceLoader):  # type: ignore[misc]
    """Finds and loads the modules at some paths."""

    def __init__(self, paths: Collection[str], read: Callable[[str], bytes]) -> None:
        self.paths, self.read = set(paths), read

    def path_of(self, name: str) -> str | None:
        stem = name.replace(".", "/")
        return next((it for it in (f"{stem}/__init__.py", f"{stem}.py") if it in self.paths), None)

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return importlib.util.spec_from_loader(name, self) if self.path_of(name) else None

    def get_filename(self, name: str) -> str:
        return self.path_of(name) or name

    def get_data(self, path: str) -> bytes:
        if path not in self.paths:
            raise FileNotFoundError(f"a plug-in has no files, so it cannot read {path}")
        return self.read(path)


class LastResort(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Takes a folder of sources for a namespace package, and says why a compiled one is missing."""

    def __init__(self, paths: Collection[str], compiled: Collection[str]) -> None:
        self.paths, self.compiled = paths, {*compiled, *NUMERIC}

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if any(path.startswith(name.replace(".", "/") + "/") for path in self.paths):
            return ModuleSpec(name, None, is_package=True)
        return ModuleSpec(name, self) if name in self.compiled | HOLLOW else None

    def exec_module(self, module: types.ModuleType) -> None:
        name = module.__name__
        if name not in HOLLOW:
            instead = "; skein.kernels.Matrix has sparse solves and eigenvectors" * (name in NUMERIC)
            message = f"{name} has compiled code, which a plug-in cannot load{instead}"
            raise ModuleNotFoundError(message, name=name)
        names = "BZ2Compressor BZ2Decompressor _encode_filter_properties _decode_filter_properties"
        vars(module).update(dict.fromkeys(names.split()), FORMAT_XZ=1, FORMAT_AUTO=0)


def standard_library() -> Sources:
    """Call it while the interpreter is built."""
    root = pathlib.Path(pathlib.__file__).parents[1]
    paths = sorted(path.relative_to(root) for path in root.rglob("*.py"))
    kept = (path for path in paths if path.parts[0] not in LEFT_OUT)
    packed = {str(path): zlib.compress((root / path).read_bytes()) for path in kept}
    return Sources(packed, lambda path: zlib.decompress(packed[path]))


def install(own: Sources, library: Sources, compiled: Collection[str]) -> None:
    """Puts these in place of the search through folders."""
    sys.path.clear()
    sys.meta_path.remove(importlib.machinery.PathFinder)
    sys.meta_path += [own, library, LastResort(own.paths, compiled)]
