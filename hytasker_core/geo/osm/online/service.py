"""Ask a public server as its usage policy wants: by name, one request at a time, with pauses, and within a quota."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import IO
from urllib.parse import quote, urlsplit

import requests

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import MEGABYTE
from hytasker_core.base.progress import Progress

OTHER_WAY = "A street file from extract.bbbike.org or download.geofabrik.de serves as well."
_AGENT = "HyTasker/0.1 (a planner of crowd sensing campaigns{})"
_CONNECT_SECONDS = 10
_BACK_OFF_SECONDS, _LONGEST_BACK_OFF_SECONDS = 30, 3600
_DAILY_MEGABYTES = 1024
_POLL_SECONDS = 0.2
_BUSY = {429: "has had too many requests from here", 503: "is too busy", 504: "is too busy"}


def is_switched_on() -> bool:
    """Any word but "on" switches it off, so that a host's slip errs on the safe side."""
    return os.environ.get("HYTASKER_FETCH", "on").strip().lower() in ("on", "")


@dataclass
class Service:
    """All visitors of a server share one, since the limits hold for their sum."""

    name: str
    variable: str
    usual_address: str
    patience_seconds: float
    most_megabytes: float
    """Of one answer, unpacked."""
    pause_seconds: float = 1
    _turn: threading.Lock = field(default_factory=threading.Lock)
    _free_at: float = 0
    _welcome_at: float = 0
    _bytes_by_day: dict[date, int] = field(default_factory=dict)

    @property
    def address(self) -> str:
        return os.environ.get(self.variable) or self.usual_address

    @property
    def host(self) -> str:
        try:
            return urlsplit(self.address).hostname or self.address
        except ValueError:
            return self.address

    def fault(self, cause: str, mend: str = "Try again later.") -> HyTaskerError:
        return HyTaskerError(f"{self.name} at {self.host} {cause}. {mend} {OTHER_WAY}")

    def ask(self, method: str, question: dict[str, str], answer: IO[bytes], progress: Progress) -> None:
        """Write the whole answer, or raise. Nothing is tried again unasked."""
        if not is_switched_on():
            raise HyTaskerError(f"Fetching streets is switched off here, by HYTASKER_FETCH. {OTHER_WAY}")
        with self._in_turn(progress):
            progress(0.05, f"waiting for {self.host}, for up to {self.patience_seconds:.0f} seconds")
            deadline = time.monotonic() + self.patience_seconds
            try:
                with self._request(method, question) as response:
                    self._check(response)
                    self._download(response, answer, progress)
            except requests.RequestException as error:
                raise self._failure(error, is_late=time.monotonic() >= deadline) from error

    @contextmanager
    def _in_turn(self, progress: Progress) -> Iterator[None]:
        while not self._turn.acquire(timeout=_POLL_SECONDS):
            progress(0, f"waiting for another visitor's request to {self.host}")
        try:
            if (seconds := self._welcome_at - time.monotonic()) > 0:
                raise self.fault("was busy a moment ago", _wait(seconds))
            if self._bytes_by_day.get(date.today(), 0) > _DAILY_MEGABYTES * MEGABYTE:
                raise self.fault("has sent us the 1 GB that it allows in a day", "Try again tomorrow.")
            time.sleep(max(self._free_at - time.monotonic(), 0))
            try:
                yield
            finally:
                self._free_at = time.monotonic() + self.pause_seconds
        finally:
            self._turn.release()

    def _request(self, method: str, question: dict[str, str]) -> requests.Response:
        contact = quote(os.environ.get("HYTASKER_CONTACT", ""), safe="@:/+")
        return requests.request(
            method,
            self.address,
            params=question if method == "GET" else None,
            data=None if method == "GET" else question,
            headers={"User-Agent": _AGENT.format(contact and f"; {contact}")},
            timeout=(min(_CONNECT_SECONDS, self.patience_seconds), self.patience_seconds),
            stream=True,
            allow_redirects=False,  # The user was told where the request goes.
        )

    def _check(self, response: requests.Response) -> None:
        status = response.status_code
        if status in _BUSY:
            asked = response.headers.get("Retry-After", "")
            seconds = min(max(float(asked) if asked.isdecimal() else 0, _BACK_OFF_SECONDS), _LONGEST_BACK_OFF_SECONDS)
            self._welcome_at = time.monotonic() + seconds
            raise self.fault(f"{_BUSY[status]} ({status})", _wait(seconds))
        if status != requests.codes.ok:
            is_passing = status >= requests.codes.internal_server_error
            mend = "Try again later." if is_passing else f"Whoever runs HyTasker can name another in {self.variable}."
            raise self.fault(f"{'has failed' if is_passing else 'refused the request'} ({status})", mend)

    def _download(self, response: requests.Response, answer: IO[bytes], progress: Progress) -> None:
        deadline = time.monotonic() + 3 * self.patience_seconds
        try:
            for block in response.iter_content(2**16):
                answer.write(block)
                megabytes = answer.tell() / MEGABYTE
                if megabytes > self.most_megabytes:
                    raise self.fault(f"sent over {self.most_megabytes:,g} MB", "Ask for a smaller area.")
                if time.monotonic() > deadline:
                    raise self.fault("is sending too slowly", "Try again later, or ask for a smaller area.")
                progress(0.1 + 0.9 * megabytes / (megabytes + 30), f"fetching from {self.host}")
        finally:
            # An answer that comes in chunks is not counted as it is sent, so reckon with a fair compression.
            sent = response.raw.tell() or answer.tell() // (5 if "Content-Encoding" in response.headers else 1)
            self._bytes_by_day = {date.today(): self._bytes_by_day.get(date.today(), 0) + sent}

    def _failure(self, error: requests.RequestException, *, is_late: bool) -> HyTaskerError:
        if isinstance(error, ValueError):
            return self.fault("has no web address", f"Set {self.variable} to one that begins with https://.")
        if isinstance(error, requests.exceptions.SSLError):
            return self.fault("has a certificate that cannot be trusted", "Try on another network.")
        if is_late and not isinstance(error, requests.ConnectTimeout):
            return self.fault(f"did not answer within {self.patience_seconds:g} seconds")
        if isinstance(error, requests.ConnectionError):
            return self.fault("cannot be reached", "Check that this computer is on the internet.")
        return self.fault("broke off its answer")


def _wait(seconds: float) -> str:
    return f"Wait {max(seconds, 1):.0f} seconds, and try again."


NOMINATIM = Service("The search for towns", "HYTASKER_NOMINATIM", "https://nominatim.openstreetmap.org/search", 20, 1)
OVERPASS = Service("The street server", "HYTASKER_OVERPASS", "https://overpass-api.de/api/interpreter", 210, 600)


def what_is_sent(*, by_name: bool) -> str:
    name = f"the name to {NOMINATIM.host} and " * by_name
    return f"{name}the area's corners to {OVERPASS.host}, and nothing else."
