"""The build's own steps: the links to the reference, and the search index."""

import pytest
from bs4 import BeautifulSoup
from site_links import entry_for, quarto_anchor, rewrite_links
from site_search import records, weight


@pytest.mark.parametrize(
    ("code", "package", "anchor"),
    [
        ("mean_interval", "guides", "bootstrap.mean_interval"),
        ("survival.logrank(curves)", "guides", "survival.logrank"),
        ("curve.restricted_mean(tau)", "guides", "survivalcurve.restricted_mean"),
        ("Interval", "core", "resampling_lit.interval-class"),
        ("interval", "bootstrap", "bootstrap.interval"),
        ("explore()", "endpoint", "endpoint.explore"),
        ("explore()", "guides", None),  # five packages have one
        ("sample(x, prob=w)", "guides", None),
        ("np.quantile(x, q)", "survival", None),
    ],
)
def test_a_name_finds_its_entry_only_if_it_is_clear_which(code, package, anchor):
    entry = entry_for(code, package)
    assert (entry and entry.partition("#")[2]) == anchor


def test_an_anchor_takes_pandocs_form():
    assert quarto_anchor("Table-6.1") == "table-6.1"
    assert quarto_anchor("2.-Rosén's-time,-again?") == "roséns-time-again"


def test_names_are_linked_in_prose_in_old_links_and_in_code():
    page = BeautifulSoup(
        """<p><code>logrank</code> <a href="test.html"><code>logrank</code></a></p>
        <pre><code class="python"><span>p = survival.logrank(a).pvalue</span></code></pre>""",
        "html.parser",
    )
    text = page.get_text()
    rewrite_links(page, "guides/trial.html")
    links = [link["href"] for link in page.select("a")]
    assert links == ["../reference/api/survival.html#survival.logrank"] * 3
    assert page.get_text() == text


def test_the_index_has_a_record_for_each_section_with_no_tex_or_code():
    page = BeautifulSoup(
        r"""<header><h1>Title</h1><div class="description">Summary</div></header><p>Opening</p>
        <section id="a"><h2>A</h2> <span class="math inline">\hat\lambda \le x_{1}</span>
        <div class="cell">code</div><section id="b"><h3>B</h3>Inner</section></section>""",
        "html.parser",
    )
    found = [(r["href"], r["section"], r["text"]) for r in records(page, "p.html", "p.ipynb")]
    assert found == [
        ("p.html", "", "Summary · Opening"),
        ("p.html#a", "A", "λ ≤ x_1"),
        ("p.html#b", "B", "Inner"),
    ]


def test_a_guide_outweighs_a_method_and_a_method_the_machinery():
    pages = ["guides/01_a.ipynb", "survival/groups/14_a.ipynb", "survival/numerics/01_a.ipynb"]
    guide, method, machinery = map(weight, pages)
    assert guide > method > machinery == 0
