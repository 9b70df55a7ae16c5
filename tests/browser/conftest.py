import pytest

from tests.browser.driving import Visitor, running_browser, running_server


@pytest.fixture(scope="session")
def browser():
    with running_browser() as browser:
        yield browser


@pytest.fixture(scope="session")
def server():
    with running_server() as (address, _):
        yield address


@pytest.fixture
def new_visitor(browser, server):
    visitors = []

    def arrive(address=server, **options):
        visitors.append(Visitor(browser, address, **options))
        return visitors[-1]

    yield arrive
    for visitor in visitors:
        visitor.context.close()
    assert [error for visitor in visitors for error in visitor.script_errors] == []


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
