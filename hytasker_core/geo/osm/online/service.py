"""Send requests to OpenStreetMap's public servers as their usage policies want.

HyTasker names itself, sends one request at a time with pauses between, and keeps within a daily quota.
"""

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

STREET_FILE_ADVICE = "A street file from extract.bbbike.org or download.geofabrik.de serves as well."
"""Ends each error message, since a user can do without fetching."""
_USER_AGENT = "HyTasker/0.1 (a planner of crowd sensing campaigns{})"
_CONNECT_SECONDS = 10
_SHORTEST_BACK_OFF_SECONDS = 30
_LONGEST_BACK_OFF_SECONDS = 3600
_DAILY_MEGABYTES = 1024
_POLL_SECONDS = 0.2
_BLOCK_BYTES = 2**16
_DOWNLOAD_TIMEOUTS = 3
"""A whole download may take this many times the timeout."""
_HALF_WAY_MEGABYTES = 30
"""An answer's size is not known at first. The bar is half way at this size, and moves on ever more slowly."""
_USUAL_COMPRESSION = 5
"""The assumed ratio of an answer's unpacked size to its compressed size."""
_BUSY_STATUSES = {429: "has had too many requests from here", 503: "is too busy", 504: "is too busy"}


def is_switched_on() -> bool:
    """Whether fetching is allowed. Any word but "on" in HYTASKER_FETCH forbids it, so that a typo fails safe."""
    return os.environ.get("HYTASKER_FETCH", "on").strip().lower() in ("on", "")


@dataclass
class Service:
    """One public server, and our use of it. All visitors of the app share it, since limits apply to their total."""

    name: str
    """What messages call the server."""
    address_variable: str
    """The environment variable that can name another server."""
    usual_address: str
    timeout_seconds: float
    most_megabytes: float
    """The largest answer that is taken, unpacked."""
    pause_seconds: float = 1
    """The least time from the end of one request to the start of the next."""
    _lock: threading.Lock = field(default_factory=threading.Lock)
    _pause_ends_at: float = 0
    """On the monotonic clock, when the pause after the last request is over."""
    _back_off_ends_at: float = 0
    """On the same clock, when a server that was busy may be asked again."""
    _bytes_by_day: dict[date, int] = field(default_factory=dict)

    @property
    def address(self) -> str:
        return os.environ.get(self.address_variable) or self.usual_address

    @property
    def host(self) -> str:
        try:
            return urlsplit(self.address).hostname or self.address
        except ValueError:
            return self.address

    def error(self, cause: str, advice: str = "Try again later.") -> HyTaskerError:
        """The error that names the server, what it did, and what the user can do."""
        return HyTaskerError(f"{self.name} at {self.host} {cause}. {advice} {STREET_FILE_ADVICE}")

    def ask(self, method: str, parameters: dict[str, str], answer: IO[bytes], progress: Progress) -> None:
        """Send a GET or POST request, and write its whole answer to `answer`, or raise. Nothing is tried again."""
        if not is_switched_on():
            raise HyTaskerError(f"Fetching streets is switched off here, by HYTASKER_FETCH. {STREET_FILE_ADVICE}")
        with self._taking_turn(progress):
            progress(0.05, f"waiting for {self.host}, for up to {self.timeout_seconds:.0f} seconds")
            deadline = time.monotonic() + self.timeout_seconds
            try:
                with self._request(method, parameters) as response:
                    self._check_status(response)
                    self._download(response, answer, progress)
            except requests.RequestException as error:
                raise self._explain(error, is_late=time.monotonic() >= deadline) from error

    @contextmanager
    def _taking_turn(self, progress: Progress) -> Iterator[None]:
        """Wait until a request may be sent, and hold off all others. Raises during a back-off, or past the quota."""
        while not self._lock.acquire(timeout=_POLL_SECONDS):
            progress(0, f"waiting for another visitor's request to {self.host}")
        try:
            seconds = self._back_off_ends_at - time.monotonic()
            if seconds > 0:
                raise self.error("was busy a moment ago", _advice_to_wait(seconds))
            if self._bytes_by_day.get(date.today(), 0) > _DAILY_MEGABYTES * MEGABYTE:
                raise self.error("has sent us the 1 GB that it allows in a day", "Try again tomorrow.")
            time.sleep(max(self._pause_ends_at - time.monotonic(), 0))
            try:
                yield
            finally:
                self._pause_ends_at = time.monotonic() + self.pause_seconds
        finally:
            self._lock.release()

    def _request(self, method: str, parameters: dict[str, str]) -> requests.Response:
        in_address = None
        in_body = None
        if method == "GET":
            in_address = parameters
        else:
            in_body = parameters
        return requests.request(
            method,
            self.address,
            params=in_address,
            data=in_body,
            headers={"User-Agent": _user_agent()},
            timeout=(min(_CONNECT_SECONDS, self.timeout_seconds), self.timeout_seconds),
            stream=True,
            allow_redirects=False,  # The user was told where the request goes.
        )

    def _check_status(self, response: requests.Response) -> None:
        status = response.status_code
        if status in _BUSY_STATUSES:
            seconds = _back_off_seconds(response)
            self._back_off_ends_at = time.monotonic() + seconds
            raise self.error(f"{_BUSY_STATUSES[status]} ({status})", _advice_to_wait(seconds))
        if status >= requests.codes.internal_server_error:
            raise self.error(f"has failed ({status})")
        if status != requests.codes.ok:
            advice = f"Whoever runs HyTasker can name another in {self.address_variable}."
            raise self.error(f"refused the request ({status})", advice)

    def _download(self, response: requests.Response, answer: IO[bytes], progress: Progress) -> None:
        deadline = time.monotonic() + _DOWNLOAD_TIMEOUTS * self.timeout_seconds
        try:
            for block in response.iter_content(_BLOCK_BYTES):
                answer.write(block)
                megabytes = answer.tell() / MEGABYTE
                if megabytes > self.most_megabytes:
                    raise self.error(f"sent over {self.most_megabytes:,g} MB", "Ask for a smaller area.")
                if time.monotonic() > deadline:
                    raise self.error("is sending too slowly", "Try again later, or ask for a smaller area.")
                progress(0.1 + 0.9 * megabytes / (megabytes + _HALF_WAY_MEGABYTES), f"fetching from {self.host}")
        finally:
            today = date.today()
            self._bytes_by_day = {today: self._bytes_by_day.get(today, 0) + _bytes_sent(response, answer.tell())}

    def _explain(self, error: requests.RequestException, *, is_late: bool) -> HyTaskerError:
        """Put a failed request into words. `is_late` is whether the timeout had passed."""
        if isinstance(error, ValueError):
            return self.error("has no web address", f"Set {self.address_variable} to one that begins with https://.")
        if isinstance(error, requests.exceptions.SSLError):
            return self.error("has a certificate that cannot be trusted", "Try on another network.")
        if is_late and not isinstance(error, requests.ConnectTimeout):
            return self.error(f"did not answer within {self.timeout_seconds:g} seconds")
        if isinstance(error, requests.ConnectionError):
            return self.error("cannot be reached", "Check that this computer is on the internet.")
        return self.error("broke off its answer")


def _user_agent() -> str:
    """Our name for the server's log, with any contact address from the variable HYTASKER_CONTACT."""
    if contact := quote(os.environ.get("HYTASKER_CONTACT", ""), safe="@:/+"):
        return _USER_AGENT.format(f"; {contact}")
    return _USER_AGENT.format("")


def _back_off_seconds(response: requests.Response) -> float:
    """How long to leave a busy server alone: as long as it asks, within bounds."""
    retry_after = response.headers.get("Retry-After", "")
    if not retry_after.isdecimal():
        return _SHORTEST_BACK_OFF_SECONDS
    return min(max(float(retry_after), _SHORTEST_BACK_OFF_SECONDS), _LONGEST_BACK_OFF_SECONDS)


def _bytes_sent(response: requests.Response, unpacked_bytes: int) -> int:
    """The bytes that came over the wire. A chunked answer has no such count, so its size is estimated."""
    if counted_bytes := response.raw.tell():
        return counted_bytes
    if "Content-Encoding" in response.headers:
        return unpacked_bytes // _USUAL_COMPRESSION
    return unpacked_bytes


def _advice_to_wait(seconds: float) -> str:
    return f"Wait {max(seconds, 1):.0f} seconds, and try again."


NOMINATIM = Service(
    name="The search for towns",
    address_variable="HYTASKER_NOMINATIM",
    usual_address="https://nominatim.openstreetmap.org/search",
    timeout_seconds=20,
    most_megabytes=1,
)
OVERPASS = Service(
    name="The street server",
    address_variable="HYTASKER_OVERPASS",
    usual_address="https://overpass-api.de/api/interpreter",
    timeout_seconds=210,
    most_megabytes=600,
)


def what_is_sent(*, by_name: bool) -> str:
    """The end of a sentence that tells the user what fetching sends to whom. `by_name` is for a search by name."""
    corners = f"the area's corners to {OVERPASS.host}, and nothing else."
    if by_name:
        return f"the name to {NOMINATIM.host} and {corners}"
    return corners
