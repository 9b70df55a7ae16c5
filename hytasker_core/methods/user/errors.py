"""Turn an exception in the code of a user's method into a message that says what went wrong, and on which line."""

import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Notice
from hytasker_core.base.text import shortened
from hytasker_core.methods.user.rules import BrokenRuleError

_PACKAGE_FOLDER = Path(__file__).parents[2]
"""The folder hytasker_core."""
_LIBRARY_PREFIXES = (
    str(_PACKAGE_FOLDER),
    sysconfig.get_path("stdlib"),
    sysconfig.get_path("purelib"),
    sysconfig.get_path("platlib"),
    "<frozen",
    "<string>",
)
"""File name prefixes of code that is not the user's: HyTasker, Python, installed libraries and generated code."""
_CYTHON_SUFFIXES = (".pyx", ".pxi")
"""Compiled libraries such as pandas name these files by relative paths, which no prefix catches."""


class MethodError(HyTaskerError):
    """A user's code broke a rule of the campaign, or raised an exception."""

    method = ""
    """The method's name. Empty if the error arose while a file of methods was loaded."""


@contextmanager
def reporting_user_errors(subject: str, method_name: str = "") -> Iterator[None]:
    """Turn any exception in the block into a `MethodError` whose message begins with `subject`.

    An exception from the user's code stays attached as the cause, so Python and Jupyter still show its traceback.
    """
    try:
        yield
    except BrokenRuleError as error:
        raise _method_error(method_name, f"{subject} ", error.issue) from None
    except (Exception, SystemExit) as error:
        raise _method_error(method_name, f"{subject} stopped{_location(error)}: ", _description(error)) from error


def _method_error(method_name: str, opening_words: str, cause: Notice) -> MethodError:
    error = MethodError(Issue("user-method-failed", opening_words, cause))
    error.method = method_name
    return error


def _location(error: BaseException) -> str:
    """Words such as " at line 3 of mine.py", for the innermost line that the user wrote. Empty if there is none."""
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        return f" at line {error.lineno} of {Path(error.filename).name}"
    user_frames = [frame for frame in traceback.extract_tb(error.__traceback__) if _is_user_file(frame.filename)]
    if not user_frames:
        return ""
    innermost = user_frames[-1]
    path = Path(innermost.filename)
    # Jupyter names a cell's code by a number, such as 1234567.py.
    is_notebook_cell = path.suffix != ".py" or path.stem.isdigit()
    if is_notebook_cell:
        return f" at line {innermost.lineno} of its cell"
    return f" at line {innermost.lineno} of {path.name}"


def _is_user_file(filename: str) -> bool:
    return not filename.startswith(_LIBRARY_PREFIXES) and not filename.endswith(_CYTHON_SUFFIXES)


def _description(error: BaseException) -> Notice:
    """What went wrong, and what to do about it."""
    if isinstance(error, HyTaskerError):
        return error.issue
    if isinstance(error, ModuleNotFoundError) and error.name == "hytasker":
        return "there is no module hytasker. Write: import hytasker_core as hytasker"
    if isinstance(error, SyntaxError):
        message = error.msg
    else:
        message = str(error)
    description = type(error).__name__
    if message:
        on_one_line = " ".join(message.split())
        description += f" ({shortened(on_one_line, 300)})"
    return f"{description}. Mend that code, and try again."
