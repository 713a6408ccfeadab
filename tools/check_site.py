"""Open every page of a built site in Chromium, and fail on what a reader would find broken.

A few pages are opened in Firefox too, if it is on the PATH.

Usage: python tools/check_site.py [folder]
"""

import shutil
import sys
import threading
import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from playwright.sync_api import Browser, Page, Route, sync_playwright
from playwright.sync_api import TimeoutError as NeverAppeared
from site_firefox import FIREFOX, Tab, firefox_tab

BROWSERS = ["chromium", "chromium-browser", "google-chrome"]
BROWSER = next(filter(None, map(shutil.which, BROWSERS)), None)
QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"]
INSPECT_PAGE = Path(__file__).with_name("inspect_page.js").read_text("utf-8")
PHONE = {"width": 360, "height": 740}  # narrower than most, which have 390
DESKTOP = {"width": 1400, "height": 900}
QUERIES = tomllib.loads(Path(__file__).with_name("site_queries.toml").read_text("utf-8"))
# Each page is opened as if from a search. This query is part of \theta, \delta and \tag.
AFTER_SEARCH = "?q=ta"
FIREFOX_PAGES = [
    "index.html",
    "background/saddlepoint.html",
    "survival/choice_of_weights.html",
    "guides/two_arm_trial.html",
    "evidence/scoreboard.html",
]
API_INDEX = "reference/api.html"
PATIENCE = 30_000  # milliseconds
FOLDER = "/project/"  # a site is seldom published at its host's root


class Handler(SimpleHTTPRequestHandler):
    """Serves the site under FOLDER, and logs nothing."""

    def do_GET(self) -> None:
        if self.path.startswith(FOLDER):
            self.path = "/" + self.path.removeprefix(FOLDER)
            super().do_GET()
        else:
            self.send_error(204 if self.path == "/favicon.ico" else 404)

    def log_message(self, *arguments: Any) -> None:
        pass


@contextmanager
def served(site: Path) -> Iterator[str]:
    """The site's address on this machine."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=site)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}{FOLDER}"
        finally:
            server.shutdown()


def watch(tab: Page, home: str) -> set[str]:
    """A set that gains each script error, missing file and request to another host."""
    events: set[str] = set()

    def refuse(route: Route) -> None:
        events.add(f"loads from another host: {route.request.url}")
        route.abort()

    def note_missing(response: Any) -> None:
        if response.status >= 400:
            events.add(f"missing file: {urlsplit(response.url).path}")

    tab.route(lambda url: urlsplit(url).netloc != urlsplit(home).netloc, refuse)
    tab.on("response", note_missing)
    tab.on("pageerror", lambda error: events.add(f"script error: {error.message}"))
    return events


def broken_links(site: Path, home: str, pages: dict[str, Any]) -> Iterator[str]:
    for name, page in pages.items():
        for link in sorted(set(page["links"])):
            url = urlsplit(link)
            if url.netloc != urlsplit(home).netloc:
                continue
            target = unquote(url.path).removeprefix(FOLDER)
            if target == "" or target.endswith("/"):
                target += "index.html"
            anchor = unquote(url.fragment)
            if target.startswith("/") or target.endswith(".ipynb") or not (site / target).exists():
                yield f"{name}: broken link: {target}"
            elif anchor and target in pages and anchor not in pages[target]["anchors"]:
                yield f"{name}: broken link: {target}#{anchor}"


FOCUS_SLIDER = """() => {
  const control = document.querySelectorAll(".slider input")[NUMBER];
  control.focus();
  const shown = [...control.closest(".slider").querySelectorAll("img")].filter((i) => i.offsetParent);
  return [control.value === control.max, shown.map((image) => image.naturalWidth && image.src)];
}"""


def slider_faults(tab: Page | Tab, press: Callable[[str], None]) -> Iterator[str]:
    """An arrow key must replace the one frame that each slider shows with another."""
    for number in range(tab.evaluate('() => document.querySelectorAll(".slider").length')):
        focus = FOCUS_SLIDER.replace("NUMBER", str(number))
        is_at_end, before = tab.evaluate(focus)
        press("ArrowLeft" if is_at_end else "ArrowRight")
        _, after = tab.evaluate(focus)
        if len(after) != 1 or not after[0] or after == before:
            yield f"a slider that does not move: number {number + 1}"


def inspect(browser: Browser, home: str, name: str) -> dict[str, Any]:
    """The faults, links and anchors of one page, as a phone shows it."""
    with browser.new_page(viewport=PHONE) as tab:
        events = watch(tab, home)
        tab.goto(home + name + AFTER_SEARCH)
        page = tab.evaluate(INSPECT_PAGE)
        page["faults"] += slider_faults(tab, tab.keyboard.press)
    page["faults"] += sorted(events)
    return page


def firefox_faults(home: str, names: list[str]) -> Iterator[str]:
    with firefox_tab(PHONE) as tab:
        for name in names:
            tab.goto(home + name + AFTER_SEARCH)
            faults = [*tab.evaluate(INSPECT_PAGE)["faults"], *slider_faults(tab, tab.press)]
            yield from (f"{name} in Firefox: {fault}" for fault in faults)


BRIGHTNESS = """(element) => {
  const [red, green, blue, opacity = 1] = getComputedStyle(element).backgroundColor.match(/[\\d.]+/g);
  return opacity * (+red + +green + +blue) / 765;
}"""


def dark_faults(browser: Browser, home: str) -> list[str]:
    """A reader who prefers a dark page gets one, and the figures keep a light ground."""
    with browser.new_page(viewport=DESKTOP, color_scheme="dark") as tab:
        events = watch(tab, home)
        tab.goto(home)
        if not 0 < tab.locator("body").evaluate(BRIGHTNESS) < 0.25:
            events.add("the page is not dark")
        if any(image.evaluate(BRIGHTNESS) < 0.9 for image in tab.locator("main img").all()):
            events.add("a figure has no light ground")
    return [f"dark theme: {event}" for event in sorted(events)]


def api_queries(pages: dict[str, Any]) -> dict[str, str]:
    """The name of each entry that the API's index links to, with its address."""
    links = map(urlsplit, pages.get(API_INDEX, {}).get("links", []))
    entries = [url for url in links if "/api/" in url.path and url.fragment]
    return {
        url.fragment.replace("-", " "): f"{url.path.removeprefix(FOLDER)}#{url.fragment}"
        for url in entries
    }


def search_faults(
    browser: Browser, home: str, queries: dict[str, str], patience: float
) -> list[str]:
    """Search for each query, and expect its page first, with no TeX in any snippet."""
    with browser.new_page(viewport=DESKTOP) as tab:
        events = watch(tab, home)
        tab.goto(home)
        for query, wanted in queries.items():
            tab.locator("#quarto-search input").fill(query)
            results = tab.locator(f'a.search-result-link[href*="?q={quote(query)}"]')
            try:
                first = urlsplit(results.first.get_attribute("href", timeout=patience))
            except NeverAppeared:
                events.add(f"finds nothing for {query!r}")
                continue
            page = first.path.removeprefix("./")
            if wanted not in (page, f"{page}#{first.fragment}"):
                events.add(f"puts {page}#{first.fragment} first for {query!r}")
            if any("\\" in snippet for snippet in results.all_inner_texts()):
                events.add(f"shows raw TeX for {query!r}")
    return [f"search: {event}" for event in sorted(events)]


def find_faults(
    site: Path, queries: dict[str, str] = QUERIES, patience: float = PATIENCE
) -> list[str]:
    names = sorted(path.relative_to(site).as_posix() for path in site.rglob("*.html"))
    if not names:
        return [f"{site} holds no pages: run `make docs`."]
    with served(site) as home, sync_playwright() as playwright:
        flags = [f"--disable-{name}" for name in QUIET]
        browser = playwright.chromium.launch(executable_path=BROWSER, args=flags)
        pages = {name: inspect(browser, home, name) for name in names}
        faults = [f"{name}: {fault}" for name in names for fault in pages[name]["faults"]]
        faults += broken_links(site, home, pages)
        faults += search_faults(browser, home, queries | api_queries(pages), patience)
        faults += dark_faults(browser, home)
        browser.close()
    return faults


def main() -> None:
    if BROWSER is None:
        sys.exit("The check needs Chromium or Chrome on the PATH.")
    site = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "_docs"
    faults = find_faults(site)
    in_firefox = FIREFOX_PAGES if FIREFOX else []
    if in_firefox:
        with served(site) as home:
            faults += firefox_faults(home, in_firefox)
    if faults:
        sys.exit("\n".join(faults))
    count = len(list(site.rglob("*.html")))
    print(f"Checked {count} pages in Chromium and {len(in_firefox)} in Firefox: no faults.")


if __name__ == "__main__":
    main()
