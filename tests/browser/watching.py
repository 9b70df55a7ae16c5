"""A real server that can be asked how much it holds in memory."""

import os
import sys
from contextlib import contextmanager

from tests.browser.driving import running_server, until

# A thread writes down what `held()` gives whenever the file of the first argument is missing.
_WATCHED_SERVER = """
import gc, pathlib, sys, threading, time
from streamlit.web import cli
from hytasker_core.cli.main import build_parser
from hytasker_core.cli.serve import streamlit_arguments

{counting}

def count(file):
    while not time.sleep(0.1):
        if not file.exists():
            file.write_text(str(held()))

threading.Thread(target=count, args=[pathlib.Path(sys.argv[1])], daemon=True).start()
cli.main(streamlit_arguments(build_parser([]).parse_args(sys.argv[2:])))
"""


@contextmanager
def watched_server(counting, folder, grace_seconds):
    """Give the address, and a function that asks the server for its count. `counting` is code that defines `held()`."""

    def held():
        answer.unlink(missing_ok=True)
        return int(until(lambda: answer.exists() and answer.read_text()))

    answer = folder / "held"
    command = (sys.executable, "-c", _WATCHED_SERVER.format(counting=counting), answer)
    environment = os.environ | {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": str(grace_seconds)}
    with running_server(command, env=environment) as (address, _):
        yield address, held
