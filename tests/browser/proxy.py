"""A reverse proxy on the loopback address that offers an app at a sub-path, and nothing else."""

import re
import select
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress


@contextmanager
def proxy(port, prefix, *, strips):
    """Yields the app's URL, and a list that collects the paths asked for outside `prefix`."""
    strays = []

    class Relay(socketserver.StreamRequestHandler):
        rbufsize = 0  # the body must stay in the socket

        def handle(self):
            with suppress(ConnectionError):
                head = "".join(line.decode("latin-1") for line in self.head_lines())
                if not head:
                    return
                method, path, rest = head.split(" ", 2)
                if not path.startswith(f"{prefix}/"):
                    strays.append(path)
                    self.wfile.write(b"HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n")
                    return
                if strips:
                    path = path.removeprefix(prefix)
                # One request a connection, so that each path is seen. A WebSocket stays open.
                rest = re.sub("(?i)connection: keep-alive", "Connection: close", rest)
                with socket.create_connection(("127.0.0.1", port)) as app:
                    app.sendall(f"{method} {path} {rest}\r\n".encode("latin-1"))
                    _join(self.connection, app)

        def head_lines(self):
            while (line := self.rfile.readline()).strip():
                yield line

    class Server(socketserver.ThreadingTCPServer):
        daemon_threads = True
        request_queue_size = 128

    with Server(("127.0.0.1", 0), Relay) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_address[1]}{prefix}/", strays
        finally:
            server.shutdown()


def _join(one, other):
    while True:
        for source in select.select([one, other], [], [])[0]:
            if not (data := source.recv(2**16)):
                return
            (other if source is one else one).sendall(data)
