"""Run the Python files that whoever starts HyTasker names, and collect their methods. Never give it an upload."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from types import ModuleType

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.methods.table import METHODS, Strategy, by_id, strategy_of
from hytasker_core.methods.user.faults import blaming
from hytasker_core.methods.user.method import Method, for_the_engine

_numbers = count(1)


def offered_with(paths: Iterable[str]) -> dict[str, Strategy]:
    """The built-in methods and then those of the files, by id."""
    files = {Path(path).resolve(): Path(path) for path in paths}.values()
    user_lists = [strategy_of(for_the_engine(method)) for path in files for method in _methods_in(path)]
    return by_id([*METHODS.values(), *user_lists])


def _methods_in(path: Path) -> list[Method]:
    methods = list(dict.fromkeys(_found_in(_run(path))))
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


def _run(path: Path) -> ModuleType:
    if path.suffix.lower() != ".py":
        raise HyTaskerError(f"{path} is no Python file. Put the method in a file whose name ends in .py.")
    try:
        source = path.read_bytes()
    except OSError as error:
        raise HyTaskerError(f"Cannot read {path}: {error.strerror}. Give the path of a Python file.") from error
    if source.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise HyTaskerError(f"{path} is in UTF-16, which Python does not read. Save it as UTF-8.")
    # Under a name of its own, so that a file called random.py hides nothing, and its main block does not run.
    module = ModuleType(f"_hytasker_method_file_{next(_numbers)}")
    module.__file__, sys.modules[module.__name__] = str(path.absolute()), module
    with _neighbours_in(path.absolute().parent), blaming(str(path)):
        exec(compile(source, module.__file__, "exec"), vars(module))
    return module


@contextmanager
def _neighbours_in(folder: Path) -> Iterator[None]:
    """Let a file import what lies beside it, and then forget those names: another folder may have a helpers.py too."""
    if str(folder) in sys.path:
        yield
        return
    known = set(sys.modules)
    sys.path.append(str(folder))
    try:
        yield
    finally:
        for name in [name for name in sys.modules.keys() - known if _comes_from(folder, name)]:
            del sys.modules[name]
        sys.path.remove(str(folder))


def _comes_from(folder: Path, module: str) -> bool:
    """Not a library, though one may well be installed somewhere under the folder."""
    top = module.partition(".")[0]
    spec = getattr(sys.modules.get(top), "__spec__", None)
    homes = (spec.submodule_search_locations or [spec.origin]) if spec else []
    return any(home and Path(home).parent == folder for home in homes)


def _found_in(module: ModuleType) -> Iterator[Method]:
    for value in vars(module).values():
        held = value.values() if isinstance(value, Mapping) else value if isinstance(value, list | tuple) else [value]
        yield from (one for one in held if isinstance(one, Method))
