"""Uploads a worksheet through the API."""

from worksheets import csv_text, grid


def upload(client, name, text, **fields):
    response = client.post("/api/v1/imports", files={"file": (name, csv_text(grid(text)).encode())}, data=fields)
    assert response.status_code == 200, response.text
    return response.json()
