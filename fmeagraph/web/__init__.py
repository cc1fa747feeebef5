"""The web app, its HTTP API and standalone HTML pages: a thin layer over ``Repository``."""
