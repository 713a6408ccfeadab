"""The check of the site passes a sound page, and names each kind of fault."""

import pytest
from check_site import BROWSER, FIREFOX, find_faults, firefox_faults, served

from resampling_lit.core.sliders import slider

pytestmark = pytest.mark.skipif(BROWSER is None, reason="needs Chromium or Chrome")


def draw(figure, height):
    figure.subplots().bar([0, 1], [1, height])


SLIDER = slider(draw, height=([1, 2], 2), label="Height", caption="Two bars.", alt="Bars.").html
STUCK_SLIDER = SLIDER.replace("oninput", "title")
FORMULA = """<span class="katex-html" style="display: block; position: relative">
<span class="base">x = y</span><span class="tag" style="position: absolute; {}: 0">(1)</span></span>"""
DARK = "<style>body { background: #222 } img { background: white }</style>"
QUERIES = {"mean": "index.html"}

SOUND = """
<p id="top">It costs $5. <code>$x$</code> <span class="math"><span class="katex">x</span></span>
<a href="index.html#top">top</a></p>
""" + FORMULA.format("right")
SEARCH = (
    '<div id="quarto-search"><input></div><a class="search-result-link" href="{}?q=mean">{}</a>'
)
SECTION = '<ul class="sidebar-section"><li>{}</li></ul>'
# The check's own server, under another name.
OTHER_HOST = (
    """<script>document.write(`<img alt="a" src="//localhost:${location.port}/a.png">`)</script>"""
)
FAULTS = [
    ("<p>— description: A page title: Home —</p>", "stray front matter"),
    (r'<span class="math">\alpha</span>', "raw TeX"),
    (
        '<span class="math"><span class="katex"><mi mathcolor="#cc0000"></mi></span></span>',
        "raw TeX",
    ),
    ("<p>The mean is $x_1$.</p>", "raw TeX"),
    ("<script>katex.render()</script>", "script error"),
    ('<a href="gone.html">gone</a>', "broken link"),
    ('<a href="index.html#gone">gone</a>', "broken link"),
    ('<a href="/index.html">above the site</a>', "broken link"),
    ('<script src="gone.js"></script>', "missing file"),
    (OTHER_HOST, "loads from another host"),
    ('<div style="width: 500px">wide</div>', "wider than a phone"),
    (SECTION.format(SECTION.format("Guides")), "a sidebar section holds only another section"),
    (FORMULA.format("left"), "a number over its formula"),
    ('<img src="data:,">', "no alt text"),
    ('<pre><code style="white-space: pre-wrap">x</code></pre>', "code that wraps"),
    (
        '<table width=30><td style="word-break: break-all">section</table>',
        "a broken word in a table",
    ),
    (STUCK_SLIDER, "a slider that does not move"),
    # A formula that is spoilt only for a reader who arrives from a search.
    ("<script>if (location.search) document.write('$x_1$')</script>", "raw TeX"),
]


def write(path, body):
    path.write_text(f"<!doctype html><meta charset=utf-8><main>{body}</main>", "utf-8")


def test_each_fault_is_found_and_nothing_else(tmp_path):
    write(tmp_path / "index.html", SOUND + SLIDER + DARK + SEARCH.format("index.html", "found"))
    for number, (body, _) in enumerate(FAULTS):
        write(tmp_path / f"{number}.html", SOUND + body)
    found = [fault.split(": ")[:2] for fault in find_faults(tmp_path, QUERIES)]
    expected = [[f"{number}.html", kind] for number, (_, kind) in enumerate(FAULTS)]
    assert sorted(found) == sorted(expected)


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        (DARK + '<div id="quarto-search"><input></div>', "search: finds nothing for 'mean'"),
        (DARK + SEARCH.format("#top", "found"), "search: puts "),
        (DARK + SEARCH.format("index.html", r"<code>\mu</code>"), "search: shows raw TeX"),
        (SEARCH.format("index.html", "found"), "dark theme: the page is not dark"),
    ],
)
def test_a_poor_search_or_a_missing_dark_theme_is_a_fault(tmp_path, body, fault):
    write(tmp_path / "index.html", body)
    found = [line for line in find_faults(tmp_path, QUERIES, 1000) if "broken link" not in line]
    assert [line[: len(fault)] for line in found] == [fault]


@pytest.mark.skipif(FIREFOX is None, reason="needs Firefox")
def test_firefox_tells_a_slider_that_moves_from_one_that_does_not(tmp_path):
    write(tmp_path / "sound.html", SOUND + SLIDER)
    write(tmp_path / "stuck.html", SOUND + STUCK_SLIDER)
    with served(tmp_path) as home:
        found = list(firefox_faults(home, ["sound.html", "stuck.html"]))
    assert found == ["stuck.html in Firefox: a slider that does not move: number 1"]
