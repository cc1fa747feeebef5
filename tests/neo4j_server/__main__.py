"""Run the test server until Ctrl-C, to try commands by hand. Its data is deleted when it stops."""

import contextlib
import signal
import tempfile
import time

from .server import Server

signal.signal(signal.SIGTERM, signal.default_int_handler)
with contextlib.suppress(KeyboardInterrupt), tempfile.TemporaryDirectory() as home, Server(home) as server:
    print(f"export FMEAGRAPH_DB={server.address} NEO4J_PASSWORD={server.password}", flush=True)
    while True:
        time.sleep(60)
