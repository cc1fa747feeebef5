"""Run the fmeagraph command, and exit with status 99 if it tries to use the network."""

import os
import sys


def exit_on_network_use(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo", "socket.gethostbyname", "socket.sendto"):
        print(f"The network was used: {event} {arguments}", file=sys.stderr)
        os._exit(99)


if __name__ == "__main__":
    sys.addaudithook(exit_on_network_use)
    from fmeagraph.cli import main

    main()
