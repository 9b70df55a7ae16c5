"""Run Streamlit's command line, and load the engine's libraries while the server starts and the browser opens."""

import sys
import threading

from streamlit.runtime.pages_manager import PagesManager
from streamlit.web import cli

from hytasker_core.base.paths import APP_FOLDER

if __name__ == "__main__":
    sys.path.insert(0, str(APP_FOLDER))
    from pages.parts import engine

    # st.navigation sets this too, but later. Now even the first visit starts in app.py, which waits for the engine.
    PagesManager.uses_pages_directory = False
    threading.Thread(target=engine.load, daemon=True).start()
    cli.main(prog_name="streamlit")
