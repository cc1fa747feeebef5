"""Lays out diagrams on the server. The browser draws them on a canvas, so worksheet text is never markup."""
