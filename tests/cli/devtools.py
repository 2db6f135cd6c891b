"""Headless Chromium, worked by mouse, touch and keys through the DevTools protocol on a pair of pipes."""

import json
import os
import select
import shutil
import subprocess
from pathlib import Path
from typing import Any, Dict, List, NamedTuple, Sequence

BROWSER = shutil.which("chromium") or shutil.which("google-chrome") or ""
PATIENCE_S = 120
SHIFT = 8
KEY_CODES = {"Enter": 13, "ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40}

Point = Sequence[float]


class Screen(NamedTuple):
    width: int
    height: int
    touch: bool = False
    dark: bool = False


class Chromium:
    def __init__(self, profile: Path) -> None:
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update", "--disable-extensions",
                 "--disable-smooth-scrolling", "--host-resolver-rules=MAP * ~NOTFOUND",
                 f"--user-data-dir={profile}", "--remote-debugging-pipe"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        # Chromium reads descriptor 3 and writes descriptor 4.
        self.process = subprocess.Popen(["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >&2', "sh", BROWSER, *flags],
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.unread = b""
        self.calls = 0
        self.events: List[Dict[str, Any]] = []
        self.session: Dict[str, str] = {}
        self.screen = Screen(0, 0)
        self.call("Browser.grantPermissions", permissions=["clipboardReadWrite", "clipboardSanitizedWrite"])
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Page.enable")
        self.call("Runtime.enable")
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)

    def close(self) -> None:
        """Chromium ends when its pipe does."""
        try:
            self.process.communicate(timeout=PATIENCE_S)
        finally:
            self.process.kill()

    def receive(self) -> Any:
        assert self.process.stdout
        pipe = self.process.stdout.fileno()
        while b"\0" not in self.unread:
            more = os.read(pipe, 1 << 20) if select.select([pipe], [], [], PATIENCE_S)[0] else b""
            if not more:
                raise RuntimeError("Chromium does not answer")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method: str, **params: Any) -> Any:
        assert self.process.stdin
        self.calls += 1
        self.process.stdin.write(json.dumps({"id": self.calls, "method": method, "params": params,
                                             **self.session}).encode() + b"\0")
        self.process.stdin.flush()
        while (reply := self.receive()).get("id") != self.calls:
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def seen(self, method: str) -> List[Any]:
        """The events of one kind since the page was loaded."""
        return [event["params"] for event in self.events if event["method"] == method]

    def load(self, method: str, **params: Any) -> None:
        self.events.clear()
        self.call(method, **params)
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def open(self, address: str, screen: Screen) -> None:
        self.screen = screen
        self.call("Emulation.setDeviceMetricsOverride", width=screen.width, height=screen.height,
                  deviceScaleFactor=1, mobile=screen.touch)
        self.call("Emulation.setTouchEmulationEnabled", enabled=screen.touch)
        self.call("Emulation.setEmulatedMedia",
                  features=[{"name": "prefers-color-scheme", "value": "dark" if screen.dark else "light"}])
        self.load("Page.navigate", url=address)

    def evaluate(self, expression: str) -> Any:
        reply = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(f"{expression[:80]}: {reply['result']}")
        return reply["result"].get("value")

    def touch(self, *moments: Sequence[Point]) -> None:
        """Each moment has the places of the fingers."""
        for i, fingers in enumerate(moments):
            self.call("Input.dispatchTouchEvent", type="touchMove" if i else "touchStart",
                      touchPoints=[{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(fingers)])
        self.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])

    def press(self, *path: Point) -> None:
        """A click or a tap at one point, or a drag through several."""
        if self.screen.touch:
            self.touch(*([point] for point in path))
            return
        moves = [("mouseMoved", point) for point in path[1:]]
        for kind, (x, y) in [("mousePressed", path[0]), *moves, ("mouseReleased", path[-1])]:
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1,
                      buttons=int(kind != "mouseReleased"))

    def keys(self, *names: str) -> None:
        """Each is a character or one of KEY_CODES, perhaps after "Shift+"."""
        for name in names:
            key = name.removeprefix("Shift+")
            event = {"key": key, "modifiers": SHIFT if key != name else 0, "windowsVirtualKeyCode": KEY_CODES.get(key, 0)}
            text = "\r" if key == "Enter" else "" if key in KEY_CODES else key
            self.call("Input.dispatchKeyEvent", type="keyDown", text=text, **event)
            self.call("Input.dispatchKeyEvent", type="keyUp", **event)
