"""`skein share`, on loopback."""

import hashlib
import json
import os
import re
import socket
import ssl
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from reader import Open, spots, trio


@contextmanager
def sharing(folder: Path, *flags: str) -> Iterator[tuple[str, str]]:
    """The page's address, and what was said before it."""
    (folder / "graph.json").write_text(json.dumps(trio()))
    command = [os.environ["SKEIN"], "share", "graph.json", *flags]
    with (
        (folder / "log").open("w") as log,
        subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=log, text=True) as server,
    ):
        try:
            assert server.stdout
            yield server.stdout.readline().strip(), (folder / "log").read_text()
        finally:
            server.terminate()


def connect(url: str) -> socket.socket:
    return socket.create_connection(("127.0.0.1", urlsplit(url).port or 0))


def ask(url: str, request: str) -> tuple[str, str]:
    """The answer, and the SHA-256 of the certificate."""
    trusting = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    trusting.check_hostname, trusting.verify_mode = False, ssl.CERT_NONE
    with trusting.wrap_socket(connect(url)) as stream:
        fingerprint = hashlib.sha256(stream.getpeercert(binary_form=True) or b"").hexdigest()
        stream.sendall(f"{request} HTTP/1.1\r\nHost: here\r\n\r\n".encode())
        return stream.makefile("rb").read().decode(), fingerprint


def test_it_serves_the_page_at_its_path_and_nothing_else(tmp_path: Path, convert: Callable[..., Path]) -> None:
    page = convert(trio(), "--color-by=side").read_text()
    with sharing(tmp_path, "--color-by=side") as (url, said), connect(url) as silent, connect(url) as plain:
        assert re.fullmatch(r"https://127\.0\.0\.1:\d+/[a-z2-9]{20}", url)
        path = urlsplit(url).path
        answer, fingerprint = ask(url, f"GET {path}")
        assert answer.startswith("HTTP/1.1 200") and answer.endswith(f"\r\n\r\n{page}")
        assert fingerprint in said and "Vertex attributes: label, side." in said
        assert ask(url, f"HEAD {path}")[0] == answer.removesuffix(page)

        for request in ["GET /", "GET /graph.json", f"GET {path[:-1]}", f"GET {path}/../log", f"POST {path}"]:
            refusal = ask(url, request)[0]
            assert refusal.startswith("HTTP/1.1 404") and path not in refusal
        assert ask(url, "\0")[0].startswith("HTTP/1.1 400")
        plain.sendall(f"GET {path} HTTP/1.1\r\n\r\n".encode())
        assert b"html" not in plain.recv(1000) and silent.getpeername()

        with sharing(tmp_path) as (other, _):
            assert urlsplit(other).path != path
        with sharing(tmp_path, f"--listen={urlsplit(url).netloc}") as (nothing, refusal):
            assert nothing == "" and f"error: cannot listen at {urlsplit(url).netloc}" in refusal


def test_a_browser_takes_it_for_secure_and_so_offers_a_headset(tmp_path: Path, open_page: Open) -> None:
    with sharing(tmp_path) as (url, _):
        page = open_page(url, ignore_https_errors=True)
        assert page.evaluate("isSecureContext && 'xr' in navigator") and spots(page)[0].pixels > 0
