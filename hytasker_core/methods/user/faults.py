"""Turn what goes wrong in a user's code into a message that says where."""

import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import shortened
from hytasker_core.methods.user.rules import FoulError

_NOT_THEIRS = (
    str(Path(__file__).parents[2]),
    *map(sysconfig.get_path, ("stdlib", "purelib", "platlib")),
    "<frozen",
    "<string>",
)
_CYTHON = (".pyx", ".pxi")


class MethodError(HyTaskerError):
    """A user's code broke a rule or failed."""

    method = ""
    """Its name, unless the fault is a whole file's."""


@contextmanager
def blaming(who: str, method: str = "") -> Iterator[None]:
    """The cause stays attached, so Python and Jupyter still show the way to it."""
    try:
        yield
    except (Exception, SystemExit) as error:
        is_foul = isinstance(error, FoulError)
        fault = MethodError(f"{who} {error}" if is_foul else f"{who} stopped{_where(error)}: {_what(error)}")
        fault.method = method
        raise fault from None if is_foul else error


def _where(error: BaseException) -> str:
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        return f" at line {error.lineno} of {Path(error.filename).name}"
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [one for one in frames if not one.filename.startswith(_NOT_THEIRS) and not one.filename.endswith(_CYTHON)]
    if not theirs:
        return ""
    frame, path = theirs[-1], Path(theirs[-1].filename)
    is_a_cell = path.suffix != ".py" or path.stem.isdigit()
    return f" at line {frame.lineno} of {'its cell' if is_a_cell else path.name}"


def _what(error: BaseException) -> str:
    if isinstance(error, HyTaskerError):
        return str(error)
    if isinstance(error, ModuleNotFoundError) and error.name == "hytasker":
        return "there is no module hytasker. Write: import hytasker_core as hytasker"
    words = error.msg if isinstance(error, SyntaxError) else str(error)
    detail = f" ({shortened(' '.join(words.split()), 300)})" if words else ""
    return f"{type(error).__name__}{detail}. Mend that code, and try again."
