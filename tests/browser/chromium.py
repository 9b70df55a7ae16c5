"""Find Chromium. Run as a module, fetch Playwright's own if the system has none."""

import os
import shutil
import subprocess
import sys


def system_chromium():
    names = [os.environ.get("CHROMIUM", "chromium-headless-shell"), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


if __name__ == "__main__" and not system_chromium():
    sys.exit(subprocess.call([sys.executable, "-m", "playwright", "install", "--only-shell", "chromium"]))
