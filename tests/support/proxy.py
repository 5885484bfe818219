"""A loopback proxy in front of a test's own Neo4j, which breaks connections as networks do."""

import select
import socket
import struct
from contextlib import contextmanager, suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer
from threading import Thread
from urllib.parse import urlsplit

# Bolt's COMMIT: a chunk of two bytes with an empty structure of tag 0x12, and the end mark.
COMMIT = b"\x00\x02\xb0\x12\x00\x00"


class Proxy(ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, uri, tls=None):
        super().__init__(("127.0.0.1", 0), _Relay)
        self.upstream, self.tls = ("127.0.0.1", urlsplit(uri).port), tls
        self.address = f"127.0.0.1:{self.server_address[1]}"
        self.clients, self.doomed = [], []

    def lose_answer_to(self, text, times=1, after=0):
        """Let requests with `text` through and reset at their answers, but for the first few."""
        self.doomed += [(text, False)] * after + [(text, True)] * times

    def reset_all(self):
        while self.clients:
            _reset(self.clients.pop())


class _Relay(BaseRequestHandler):
    def handle(self):
        proxy, client = self.server, self.request
        with suppress(OSError, ValueError), socket.create_connection(proxy.upstream) as server:
            if proxy.tls:
                client = proxy.tls.wrap_socket(client, server_side=True)
            proxy.clients.append(client)
            with client:
                self._copy(client, server)

    def _copy(self, client, server):
        doomed, is_doomed = self.server.doomed, False
        while True:
            for end in select.select([client, server], [], [])[0]:
                if not (data := end.recv(2**16)):
                    return
                if end is server and is_doomed:
                    _reset(client)
                    return
                if end is client and doomed and doomed[0][0] in data:
                    _, is_doomed = doomed.pop(0)
                (server if end is client else client).sendall(data)


def _reset(client):
    with suppress(OSError):
        client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        client.shutdown(socket.SHUT_RDWR)


@contextmanager
def proxy_to(uri, tls=None):
    with Proxy(uri, tls) as proxy:
        Thread(target=proxy.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield proxy
        finally:
            proxy.reset_all()
            proxy.shutdown()
