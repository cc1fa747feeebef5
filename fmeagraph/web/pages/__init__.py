"""Routes for the HTML pages. Pages only read data: every change goes through the API."""
