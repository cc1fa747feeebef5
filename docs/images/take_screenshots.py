"""Take the manual's screenshots of the demo in the web app.

Run ``python docs/images/take_screenshots.py`` after a page changes, and look at each picture before you commit it.
It needs the development dependencies and Chromium. The pictures are written beside this file.
"""

import shutil
import socket
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

import uvicorn
from playwright.sync_api import Page, sync_playwright

import fmeagraph
from fmeagraph import demo
from fmeagraph.web.app import create_app

IMAGES = Path(__file__).parent
WIDTH = 1440  # In a narrower window, the start of the trace is out of view.
CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
OFFLINE_FLAGS = [
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
DRAWING_MILLISECONDS = 1000  # The trace is drawn on a canvas, so there is no element to wait for.


@contextmanager
def serve(db: Path) -> Iterator[str]:
    """Run the web app on a free loopback port, and yield its address."""
    server = uvicorn.Server(uvicorn.Config(create_app(str(db)), log_level="error", ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def open_page() -> Iterator[Page]:
    """Start Chromium, and yield a page."""
    with sync_playwright() as playwright:
        path = next(filter(None, map(shutil.which, CHROMIUM_NAMES)), playwright.chromium.executable_path)
        if not Path(path).exists():
            raise SystemExit("Chromium was not found. Run: playwright install chromium")
        with playwright.chromium.launch(executable_path=path, args=OFFLINE_FLAGS) as browser:
            yield browser.new_page(color_scheme="light")


def visit(page: Page, address: str, height: int) -> None:
    """Open an address in a window of the given height."""
    page.set_viewport_size({"width": WIDTH, "height": height})
    response = page.goto(address, wait_until="networkidle")
    if response is None or not response.ok:
        raise SystemExit(f"{address} did not open.")


def save(page: Page, name: str) -> None:
    """Save the visible part of the page as NAME.png."""
    page.wait_for_timeout(DRAWING_MILLISECONDS)
    path = IMAGES / f"{name}.png"
    page.screenshot(path=path)
    print(f"{path.name}: {path.stat().st_size // 1000} kB")


def capture_import(page: Page, site: str) -> None:
    """Capture the preview of a file that is not yet imported."""
    visit(page, f"{site}/import", 780)
    page.set_input_files("input[type=file]", demo.WORKSHEETS / "DFMEA Piston.csv")
    page.wait_for_selector(".columns")
    save(page, "import")


def capture_demo(page: Page, site: str, worksheet_id: str) -> None:
    """Capture the pages that show the imported demo."""
    for name, path, height in [
        ("trace", "/trace?" + urlencode({"start": demo.TRACE}), 680),
        ("similar", "/similar?" + urlencode({"q": demo.SEARCH}), 680),
        ("coverage", "/coverage", 540),
        ("map", "/map", 680),
        ("worksheet", f"/documents/{worksheet_id}", 680),
    ]:
        visit(page, site + path, height)
        save(page, name)
    visit(page, f"{site}/review", 510)
    with page.expect_navigation():
        page.keyboard.press("p")  # Skip the questions about documents, to show links.
    save(page, "review")


def main() -> None:
    """Take every screenshot, using a temporary repository."""
    with tempfile.TemporaryDirectory() as folder, open_page() as page:
        db = Path(folder) / "demo.db"
        with serve(db) as site:
            capture_import(page, site)
        with fmeagraph.open(db, user="engineer") as repo:
            repo.import_files(demo.WORKSHEETS)
            worksheet_id = repo.show("DF-112").id
        with serve(db) as site:
            capture_demo(page, site, worksheet_id)


if __name__ == "__main__":
    main()
