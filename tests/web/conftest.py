import socket
import threading
from contextlib import ExitStack

import pytest
import uvicorn
from fastapi.testclient import TestClient

from fmeagraph.web.app import create_app


@pytest.fixture
def client_of():
    """Return a function that creates a test client for the default repository."""
    with ExitStack() as stack:
        yield lambda **options: stack.enter_context(
            TestClient(create_app(None, **options), base_url="http://localhost", follow_redirects=False)
        )


@pytest.fixture
def client(client_of):
    return client_of()


@pytest.fixture
def site():
    """Start a real server on the default repository, and yield its address."""
    server = uvicorn.Server(uvicorn.Config(create_app(None), log_level="error", ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.should_exit = True
        thread.join()


@pytest.fixture
def page(browser, site):
    """Yield a browser page. The test fails on a console error, or on a request to another site, which is blocked."""
    page = browser.new_page(base_url=site, viewport={"width": 1440, "height": 900})
    page.set_default_timeout(30_000)
    page.errors = errors = []
    page.route(
        lambda url: not url.startswith((f"{site}/", "file:", "data:")),
        lambda route: (errors.append(route.request.url), route.abort()),
    )
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    yield page
    page.close()
    assert errors == []
