"""Take the README's picture: `make pictures`."""

import sys

from tests.browser.driving import Visitor, running_browser, running_server

if __name__ == "__main__":
    with running_server() as (address, _), running_browser() as browser:
        visitor = Visitor(browser, address, width=1440, height=900).open()
        visitor.settle().maps(4)
        visitor.page.wait_for_timeout(2000)
        visitor.page.screenshot(path=sys.argv[1])
