"""Drive the Firefox on the PATH through WebDriver BiDi, since Playwright needs a build of its own."""

import itertools
import json
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import websocket

FIREFOX = next(filter(None, map(shutil.which, ["firefox", "firefox-esr"])), None)
KEYS = {"ArrowLeft": "\ue012", "ArrowRight": "\ue014"}  # WebDriver's codes
PATIENCE = 120  # seconds


class Tab:
    """A tab, with the few methods of Playwright's page that the site's check calls."""

    def __init__(self, socket: websocket.WebSocket, viewport: dict[str, int]) -> None:
        self.socket = socket
        self.numbers = itertools.count()
        self.send("session.new", capabilities={})
        self.context = self.send("browsingContext.create", type="tab")["context"]
        self.send("browsingContext.setViewport", context=self.context, viewport=viewport)

    def send(self, method: str, **parameters: Any) -> Any:
        command = {"id": next(self.numbers), "method": method, "params": parameters}
        self.socket.send(json.dumps(command))
        reply = json.loads(self.socket.recv())
        if reply["type"] != "success":
            raise RuntimeError(f"Firefox refused {method}: {reply}")
        return reply["result"]

    def goto(self, url: str) -> None:
        self.send("browsingContext.navigate", context=self.context, url=url, wait="complete")

    def evaluate(self, function: str) -> Any:
        call = f"async () => JSON.stringify(await ({function.strip().rstrip(';')})() ?? null)"
        where = {"context": self.context}
        reply = self.send(
            "script.callFunction", functionDeclaration=call, target=where, awaitPromise=True
        )
        if reply["type"] != "success":
            raise RuntimeError(reply["exceptionDetails"]["text"])
        return json.loads(reply["result"]["value"])

    def press(self, key: str) -> None:
        strokes = [{"type": kind, "value": KEYS[key]} for kind in ("keyDown", "keyUp")]
        keyboard = {"type": "key", "id": "keyboard", "actions": strokes}
        self.send("input.performActions", context=self.context, actions=[keyboard])


@contextmanager
def firefox_tab(viewport: dict[str, int]) -> Iterator[Tab]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [FIREFOX, "--headless", "--profile", profile, "--remote-debugging-port=0"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen(command, **quiet) as firefox:
            try:
                addresses = (re.search(r"ws://127\.0\.0\.1:\d+", line) for line in firefox.stderr)
                address = next(filter(None, addresses))[0] + "/session"
                socket = websocket.create_connection(address, PATIENCE, suppress_origin=True)
                with closing(socket):
                    yield Tab(socket, viewport)
            finally:
                firefox.terminate()
