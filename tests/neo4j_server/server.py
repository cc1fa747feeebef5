"""Run a real Neo4j server for the tests, from jars that Maven fetches. It listens on loopback and has a password."""

import hashlib
import os
import secrets
import shutil
import socket
import subprocess
import time
from pathlib import Path

POM = Path(__file__).with_name("pom.xml")
CACHE = Path(__file__).parents[2] / "build" / "neo4j"

SETTINGS = """
server.bolt.enabled=true
server.bolt.listen_address=127.0.0.1:{port}
server.bolt.advertised_address=127.0.0.1:{port}
server.http.enabled=false
server.https.enabled=false
server.memory.pagecache.size=64m
db.tx_log.preallocate=false
db.checkpoint.interval.time=10s
dbms.cypher.min_replan_interval=1h
dbms.security.auth_enabled=true
dbms.security.auth_max_failed_attempts=0
dbms.usage_report.enabled=false
server.bolt.telemetry.enabled=false
"""


def program(name):
    if not (path := shutil.which(name)):
        raise RuntimeError(f"The Neo4j tests need Java 17 or 21 and Maven, and {name} is not on the PATH.")
    return path


def jars():
    """Return the folder of jars. Fetch it once for each version of the POM, and rename it only when complete."""
    folder = CACHE / hashlib.sha256(POM.read_bytes()).hexdigest()[:12]
    if not folder.is_dir():
        partial = folder.with_suffix(".part")
        goal = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"
        options = ["--batch-mode", "--quiet", "-DincludeScope=runtime", f"-DoutputDirectory={partial}"]
        subprocess.run([program("mvn"), "--file", POM, *options, goal], check=True)
        partial.rename(folder)
    return folder


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Server:
    """A server process. It keeps its data in ``home``, so that it can be stopped and started again."""

    def __init__(self, home):
        self.home, self.port, self.password = Path(home), free_port(), secrets.token_hex(12)
        self.address = f"bolt://127.0.0.1:{self.port}"
        self._process = None
        (self.home / "neo4j.conf").write_text(SETTINGS.format(port=self.port))

    def __enter__(self):
        try:
            self.start()
            change = "ALTER CURRENT USER SET PASSWORD FROM 'neo4j' TO $new"
            with self.driver("neo4j") as driver, driver.session(database="system") as session:
                session.run(change, new=self.password).consume()
        except BaseException:
            self.stop()
            raise
        return self

    def __exit__(self, *_):
        self.stop()

    def driver(self, password=None):
        import neo4j

        auth = ("neo4j", password or self.password)
        return neo4j.GraphDatabase.driver(self.address, auth=auth, notifications_min_severity="OFF")

    def run(self, query, **parameters):
        """Run Cypher as another program would."""
        with self.driver() as driver, driver.session(database="neo4j") as session:
            return session.run(query, parameters).values()

    def start(self):
        console, log = self.home / "console.log", self.home / "logs" / "neo4j.log"
        log.parent.mkdir(exist_ok=True)
        log.write_bytes(b"")
        # A short run is quicker without the optimising compiler.
        java = [program("java"), "-Xmx768m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", f"{jars()}{os.sep}*"]
        arguments = ["org.neo4j.server.CommunityEntryPoint", f"--home-dir={self.home}", f"--config-dir={self.home}"]
        with console.open("wb") as output:
            self._process = subprocess.Popen([*java, *arguments], stdout=output, stderr=output, cwd=self.home)
        deadline = time.monotonic() + 300
        while b"Started." not in log.read_bytes():
            if self._process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(
                    f"Neo4j did not start:\n{(console.read_bytes() + log.read_bytes()).decode(errors='replace')}"
                )
            time.sleep(0.2)

    def stop(self):
        """Kill the server with no shutdown, as a power cut would."""
        if self._process:
            self._process.kill()
            self._process.wait()
