"""`hytasker`: with no subcommand, start the dashboard, which is a Streamlit app."""

import argparse
import os
import socket
import subprocess
import sys
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.paths import APP_FOLDER, METHOD_FILES_VARIABLE
from hytasker_core.cli.method_file_flag import add_method_file_flag, method_files, offered_methods
from hytasker_core.services.hosting import check_host_settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags that stand before any subcommand."""
    parser.add_argument("--port", type=int, help="port to listen on (default: the first free one from 8501)")
    parser.add_argument("--address", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    parser.add_argument("--headless", action="store_true", help="do not open a browser")
    add_method_file_flag(parser, "every visitor can choose them", "leading_method_files")


def run(arguments: argparse.Namespace) -> None:
    """Check the port, host settings and method files up front, and then replace this process with the server."""
    _check_port_is_free(arguments.address, arguments.port or 0)
    check_host_settings()
    if files := method_files(arguments):
        offered_methods(arguments)  # A fault shows here, and not to the first visitor.
        os.environ[METHOD_FILES_VARIABLE] = os.pathsep.join(str(Path(file).absolute()) for file in files)
    # -P keeps the script's folder off the import path.
    command = [sys.executable, "-P", str(APP_FOLDER / "pages" / "parts" / "server.py"), *streamlit_arguments(arguments)]
    if os.name == "nt":  # On Windows, exec does not replace the running process.
        sys.exit(subprocess.call(command))
    os.execv(sys.executable, command)


def streamlit_arguments(arguments: argparse.Namespace) -> list[str]:
    """The command line for Streamlit itself."""
    words = ["run", str(APP_FOLDER / "app.py"), f"--server.address={arguments.address}"]
    if arguments.address in ("0.0.0.0", "::"):
        # Left to itself, Streamlit would ask an outside service for this machine's public address.
        words.append(f"--browser.serverAddress={socket.gethostname()}")
    if arguments.port is not None:
        words.append(f"--server.port={arguments.port}")
    if arguments.headless:
        words.append("--server.headless=true")
    return words


def _check_port_is_free(address: str, port: int) -> None:
    if not 0 <= port <= 65_535:
        raise HyTaskerError(f"There is no port {port}. Give --port a number up to 65535.")
    family = socket.AF_INET
    if ":" in address:
        family = socket.AF_INET6
    try:
        socket.create_server((address, port), family=family).close()
    except (OSError, TypeError) as error:
        raise HyTaskerError(
            f"Cannot listen on {address}, port {port}: {error}. Choose another --port or --address."
        ) from error
