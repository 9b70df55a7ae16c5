"""Load users' methods from Python files, by running each file and collecting the `Method` objects in its variables.

This runs arbitrary code, so only whoever starts HyTasker may name the files. Never pass it a visitor's upload.
"""

import itertools
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.methods.table import METHODS, Strategy, methods_by_id, strategy_of
from hytasker_core.methods.user.errors import reporting_user_errors
from hytasker_core.methods.user.method import Method, as_strategy

_UTF_16_MARKS = (b"\xff\xfe", b"\xfe\xff")
_module_numbers = itertools.count(1)


def load_method_files(paths: Iterable[str]) -> dict[str, Strategy]:
    """Run these files, and give all available methods by id: the built-in ones, and then those from the files."""
    distinct_paths = {Path(path).resolve(): Path(path) for path in paths}.values()
    strategies = list(METHODS.values())
    for path in distinct_paths:
        for method in _load_methods(path):
            strategies.append(strategy_of(as_strategy(method)))
    return methods_by_id(strategies)


def _load_methods(path: Path) -> list[Method]:
    """Run one file, and give each of its methods once."""
    module = _run_file(path)
    methods = list(dict.fromkeys(_methods_in_variables(module)))
    if not methods:
        raise HyTaskerError(
            f'{path} holds no method. Add a line such as: mine = hytasker.Method("Mine", recruit=my_function)'
        )
    for method in methods:
        if "," in method.name or method.name == "none":
            raise HyTaskerError(
                f'{path} has a method called "{method.name}", which lists of methods and links would misread. '
                'Give it a name that has no comma and is not "none".'
            )
    return methods


def _run_file(path: Path) -> ModuleType:
    if path.suffix.lower() != ".py":
        raise HyTaskerError(f"{path} is no Python file. Put the method in a file whose name ends in .py.")
    try:
        source = path.read_bytes()
    except OSError as error:
        raise HyTaskerError(f"Cannot read {path}: {error.strerror}. Give the path of a Python file.") from error
    if source.startswith(_UTF_16_MARKS):
        raise HyTaskerError(f"{path} is in UTF-16, which Python does not read. Save it as UTF-8.")
    # The module gets a made-up name, so that a file called random.py shadows nothing, and its main block does not run.
    module = ModuleType(f"_hytasker_method_file_{next(_module_numbers)}")
    module.__file__ = str(path.absolute())
    sys.modules[module.__name__] = module
    with _allowing_imports_from(path.absolute().parent), reporting_user_errors(str(path)):
        exec(compile(source, module.__file__, "exec"), vars(module))
    return module


@contextmanager
def _allowing_imports_from(folder: Path) -> Iterator[None]:
    """Let the block import a folder's modules, and then unload them, since another folder may reuse their names."""
    if str(folder) in sys.path:
        yield
        return
    modules_before = set(sys.modules)
    sys.path.append(str(folder))
    try:
        yield
    finally:
        new_modules = sys.modules.keys() - modules_before
        local_modules = [name for name in new_modules if _is_imported_from(folder, name)]
        for name in local_modules:
            del sys.modules[name]
        sys.path.remove(str(folder))


def _is_imported_from(folder: Path, module_name: str) -> bool:
    """Whether a module's top-level package or file lies directly in the folder. A library further down does not."""
    top_level_name = module_name.partition(".")[0]
    spec = getattr(sys.modules.get(top_level_name), "__spec__", None)
    if spec is None:
        return False
    locations = spec.submodule_search_locations or [spec.origin]
    return any(location and Path(location).parent == folder for location in locations)


def _methods_in_variables(module: ModuleType) -> Iterator[Method]:
    """Each `Method` that a module's variables hold, alone or in a list, tuple or dict."""
    for value in vars(module).values():
        items: Iterable[object]
        if isinstance(value, Mapping):
            items = value.values()
        elif isinstance(value, list | tuple):
            items = value
        else:
            items = [value]
        for item in items:
            if isinstance(item, Method):
                yield item
