"""A visitor to the app without a browser, speaking Streamlit's protocol. Thirty browsers would measure the browsers.

Each action makes the server run the page's script again, and returns the seconds until the page is complete.
"""

import asyncio
import time
import uuid
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.Common_pb2 import FileURLsRequest
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState, WidgetStates
from websockets.asyncio.client import ClientConnection, connect

_TIMEOUT_SECONDS = 600
_MAPS = 4
"""How many maps the Compare page shows."""


class Client:
    """One visitor's session."""

    def __init__(self, address: str, socket: ClientConnection, http: requests.Session, query: str) -> None:
        self._address = address
        self._socket = socket
        self._http = http
        self._query = query
        self._page = ""
        self._session_id = ""
        self._asked_at = 0.0
        self.elements: list[Any] = []
        """The protocol's message for each element on the page."""
        self.wait_for_maps = 0.0
        """Seconds from the last request until four maps were on the page."""

    @property
    def text(self) -> str:
        """The page's text, without Markdown's escapes and invisible word joiners."""
        bodies = (getattr(element, "body", "") for element in self.elements)
        return " ".join(bodies).replace("\\", "").replace("\u2060", "")

    async def go_to(self, page: str, until: str = "") -> float:
        """Open a page, where "" is the first. With `until`, wait only until the page has those words."""
        self._page = page
        return await self._rerun(until=until)

    def has(self, label: str) -> bool:
        """Whether the page has a widget with this label."""
        return any(getattr(element, "label", "") == label for element in self.elements)

    async def set_number(self, label: str, value: int) -> float:
        """Enter a number in the widget with this label."""
        return await self._rerun(WidgetState(id=self._widget_id(label), double_value=value))

    async def press(self, label: str, *, wait: bool = True) -> float:
        """Press the button with this label."""
        return await self._rerun(WidgetState(id=self._widget_id(label), trigger_value=True), wait=wait)

    async def upload(self, label: str, name: str, content: bytes) -> float:
        """Upload a file as a browser does: ask for an address, put the content there, and tell the upload box."""
        request = BackMsg(
            file_urls_request=FileURLsRequest(
                request_id=str(uuid.uuid4()), file_names=[name], session_id=self._session_id
            )
        )
        await self._socket.send(request.SerializeToString())
        message = await self._receive()
        while not message.HasField("file_urls_response"):
            message = await self._receive()
        (urls,) = message.file_urls_response.file_urls
        response = await asyncio.to_thread(
            self._http.put, self._address + urls.upload_url, files={name: (name, content)}
        )
        response.raise_for_status()
        state = WidgetState(id=self._widget_id(label))
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(content), file_id=urls.file_id, file_urls=urls
        )
        return await self._rerun(state)

    def _widget_id(self, label: str) -> str:
        """The id of the first widget whose label holds these words."""
        return next(
            element.id
            for element in self.elements
            if label.lower() in getattr(element, "label", "").lower() and hasattr(element, "id")
        )

    async def _receive(self) -> ForwardMsg:
        return ForwardMsg.FromString(await asyncio.wait_for(self._socket.recv(decode=False), _TIMEOUT_SECONDS))

    async def _rerun(self, *widgets: WidgetState, wait: bool = True, until: str = "") -> float:
        state = ClientState(query_string=self._query, page_name=self._page, widget_states=WidgetStates(widgets=widgets))
        self._asked_at = time.perf_counter()
        self.wait_for_maps = 0.0
        self.elements = []
        await self._socket.send(BackMsg(rerun_script=state).SerializeToString())
        if not wait:
            return 0.0
        return await self.finish(until)

    async def finish(self, until: str = "") -> float:
        """Give the seconds from the last request until the page is complete, or says those words."""
        while not (until and until in self.text):
            message = await self._receive()
            if message.HasField("new_session"):
                self._session_id = message.new_session.initialize.session_id
                self.elements = []
            elif kind := message.delta.new_element.WhichOneof("type"):
                self._add_element(kind, getattr(message.delta.new_element, kind))
            elif message.HasField("script_finished") and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                break
        return time.perf_counter() - self._asked_at

    def _add_element(self, kind: str, element: Any) -> None:
        if kind == "exception" or (kind == "alert" and element.format == element.ERROR):
            raise RuntimeError(f"The page shows an error: {element}")
        self.elements.append(element)
        if not self.wait_for_maps and self._map_count() == _MAPS:
            self.wait_for_maps = time.perf_counter() - self._asked_at

    def _map_count(self) -> int:
        return sum("folium" in getattr(element, "component_name", "") for element in self.elements)


@asynccontextmanager
async def visiting(address: str, query: str = "") -> AsyncIterator[Client]:
    """Connect to the server at `address` as a new visitor, whose link has this query."""
    with requests.Session() as http:
        http.trust_env = False
        await asyncio.to_thread(http.get, f"{address}/_stcore/health")
        token = http.cookies["_streamlit_xsrf"]
        http.headers["X-Xsrftoken"] = token
        async with connect(
            address.replace("http", "ws", 1) + "/_stcore/stream",
            subprotocols=["streamlit", token],  # type: ignore[list-item]
            additional_headers={"Cookie": f"_streamlit_xsrf={token}"},
            max_size=None,
            ping_interval=None,
            open_timeout=_TIMEOUT_SECONDS,
            proxy=None,
        ) as socket:
            yield Client(address, socket, http, query)
