"""Parse the `answers` argument, in which a Python caller answers an import's questions with command-line flags."""

import shlex
from collections.abc import Iterable, Iterator

from hytasker_core.api.arguments import expect_type
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Option
from hytasker_core.base.text import shortened
from hytasker_core.cli.reading_options import ReadingFlag, SwitchFlag


def read_answers(answers: str, allowed: Iterable[ReadingFlag]) -> list[Option]:
    """Turn a text such as "--day-first --column user=id" into options for the importer."""
    expect_type(answers, str, "the answers", 'one text, such as "--day-first"')
    try:
        return list(_options_in(iter(shlex.split(answers)), {flag.flag: flag for flag in allowed}))
    except ValueError as error:
        raise HyTaskerError(
            f"Cannot follow the answers: {shortened(error, 200)}. Copy the flags from the question, "
            'as in answers="--day-first".'
        ) from None


def _options_in(words: Iterator[str], flags: dict[str, ReadingFlag]) -> Iterator[Option]:
    """Yield an option for each flag, or raise ValueError. A value follows its flag after a space or an equals sign."""
    switch_for: dict[tuple[str, str], str] = {}  # (file, option name) -> the first switch that set that option.
    for word in words:
        name, equals_sign, value = word.partition("=")
        flag = flags.get(name)
        if flag is None:
            raise ValueError(f"{name} is no flag for these files")
        if isinstance(flag, SwitchFlag):
            if equals_sign:
                raise ValueError(f"{name} takes no value")
            earlier = switch_for.setdefault((flag.option.file, flag.option.name), name)
            if earlier != name:
                raise ValueError(f"{name} is not allowed with {earlier}")
            yield flag.option
        elif equals_sign:
            yield flag.option_for(value)
        else:
            yield flag.option_for(_value_after(name, words))


def _value_after(flag: str, words: Iterator[str]) -> str:
    value = next(words, None)
    if value is None or value.startswith("--"):
        raise ValueError(f"{flag} needs a value")
    return value
