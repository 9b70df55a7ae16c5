"""A bounded cache that computes each value once, however many threads ask at the same time."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from hytasker_core.base.progress import Progress, silent

_Value = TypeVar("_Value")
_POLL_SECONDS = 0.1


class Memo:
    def __init__(self, size: int) -> None:
        self._size = size
        self._values: OrderedDict[Hashable, Any] = OrderedDict()
        self._underway: set[Hashable] = set()
        self._changed = threading.Condition()

    def __reduce__(self) -> tuple[type["Memo"], tuple[int]]:
        """A copy starts empty, so that results which hold one can be pickled."""
        return Memo, (self._size,)

    def __contains__(self, key: Hashable) -> bool:
        return key in self._values

    def put(self, key: Hashable, value: object) -> None:
        with self._changed:
            self._values[key] = value
            if len(self._values) > self._size:
                self._values.popitem(last=False)

    def get(self, key: Hashable, compute: Callable[[], _Value], progress: Progress = silent) -> _Value:
        """If the thread that computes a value is stopped, one of those waiting takes over."""
        while True:
            with self._changed:
                self._changed.wait_for(lambda: key not in self._underway, _POLL_SECONDS)
                if key in self._values:
                    self._values.move_to_end(key)
                    return self._values[key]
                if key not in self._underway:
                    self._underway.add(key)
                    break
            progress(0, "waiting for the same result that someone else asked for")
        try:
            value = compute()
            self.put(key, value)
            return value
        finally:
            with self._changed:
                self._underway.discard(key)
                self._changed.notify_all()
