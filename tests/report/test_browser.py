"""The page in real headless Chromium. Without one these tests skip, unless CERTIFY_REQUIRE_BROWSER is set.

docs/report.png is made from the heirs.html of docs/estate.md (as root, add --no-sandbox):

    chromium --headless --disable-background-networking --hide-scrollbars --force-device-scale-factor=1.5 \\
      --window-size=900,820 --screenshot=docs/report.png heirs.html
"""

import os
import re
import shutil

import pytest

import certify
from certify.certificate.examine import examine
from certify.report.explanation import explain
from certify.report.page import render
from tests.report import cases
from tests.samples import DATA, raw_certificate

PHONE = {"width": 320, "height": 640}
DESK = {"width": 1000, "height": 800}

HOUSE = {name: {"House": 420_000_000, "Cash": 60_000, "W" * 90: 9} for name in cases.HOSTILE[:6]}

PAGES = {
    "small": lambda: cases.page(cases.paper()),
    "calibrated": lambda: cases.page(raw_certificate(DATA / "rows" / "minus-two.csv")),
    "many": lambda: cases.page(cases.many(40, 400)),
    "violated": lambda: cases.page(cases.violated()),
    "hostile": lambda: cases.page(cases.hostile(cases.HOSTILE[:7])),
    "long name": lambda: cases.page(cases.hostile(cases.HOSTILE[7:]), cases.HOSTILE[-1]),
    "long numbers": lambda: cases.page(cases.huge(), "a1"),
    "rules": lambda: cases.page(certify.allocate(HOUSE, divisible=["House:8"], load=6).certificate),
    "impossible": lambda: cases.page(certify.allocate(HOUSE, load="2-3").certificate),
    "rejected": lambda: render(explain(examine({**cases.estate(), "W" * 500: 1}))).decode(),
}
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
HIDDEN = "[...document.querySelectorAll('#shares :is(p, li)')].filter(e => !e.checkVisibility()).length"
BROKEN = """names => {
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), broken = [];
    for (let text; (text = texts.nextNode()); ) {
        for (const found of text.data.matchAll(RegExp(["[0-9][0-9,.]*[0-9]%?", ...names].join("|"), "g"))) {
            const range = new Range();
            range.setStart(text, found.index);
            range.setEnd(text, found.index + found[0].length);
            if (new Set([...range.getClientRects()].map(box => box.top)).size > 1) broken.push(found[0]);
        }
    }
    return broken;
}"""
GREEN = """[...document.querySelectorAll('body *')].map(e => getComputedStyle(e))
    .flatMap(style => [style.color, style.backgroundColor, style.fill])
    .map(colour => colour.match(/[0-9]+/g)?.map(Number) ?? [0, 0, 0])
    .filter(([red, green, blue]) => green > Math.max(red, blue)).length"""


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    if "CERTIFY_REQUIRE_BROWSER" in os.environ:
        pytest.fail("CERTIFY_REQUIRE_BROWSER is set, and Chromium is not on PATH")
    pytest.skip("Chromium is not on PATH")


@pytest.fixture(scope="module")
def tab():
    path = find_chromium()
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])
        yield browser.new_page(offline=True)
        browser.close()


@pytest.fixture
def visit(tab, tmp_path):
    """Open a page. Returns what else it tried to load, and what the browser complained of."""
    events = []
    path = tmp_path / "page.html"

    def requested(request):
        if request.url != path.as_uri():
            events.append(f"request {request.url}")

    def logged(message):
        events.append(message.text)

    def open_page(source, size=DESK):
        path.write_text(source, encoding="utf-8")
        events.clear()
        tab.emulate_media(media="screen")
        tab.set_viewport_size(size)
        tab.goto(path.as_uri())
        return events

    tab.on("request", requested)
    tab.on("console", logged)
    yield open_page
    tab.remove_listener("request", requested)
    tab.remove_listener("console", logged)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_loads_nothing_runs_nothing_and_fits_a_phone(tab, visit, name):
    events = visit(PAGES[name](), PHONE)
    assert tab.evaluate("getComputedStyle(verdict).borderTopStyle") == "solid", "the style was not applied"
    assert tab.evaluate("document.querySelector('h1').getBoundingClientRect().bottom") < PHONE["height"]
    assert tab.evaluate("document.querySelectorAll('script, img, #injected').length") == 0
    assert tab.title() != "ran"
    tab.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    assert tab.evaluate(OVERFLOW) == 0
    tab.set_viewport_size(DESK)
    assert tab.evaluate(OVERFLOW) == 0
    assert events == []


def test_the_policy_stops_what_escaping_would_miss_and_these_tests_can_see_it(tab, visit):
    unescaped = cases.HOSTILE[0] + cases.HOSTILE[1] + "<pre>" + "W" * 500
    source = cases.page(cases.estate()).replace("</main>", unescaped + "</pre></main>")
    events = visit(source)
    assert tab.title() != "ran" and any("Content Security Policy" in event for event in events)
    events = visit(re.sub("<meta http-equiv[^>]*>", "", source))
    assert tab.title() == "ran" and any(re.fullmatch("request .*x.png", event) for event in events)
    assert tab.evaluate(OVERFLOW) > 0


def test_print_shows_the_shares_that_are_folded_on_screen(tab, visit):
    visit(PAGES["many"]())
    assert tab.evaluate(HIDDEN) > 100
    tab.emulate_media(media="print")
    assert tab.evaluate(HIDDEN) == 0
    assert tab.evaluate(OVERFLOW) == 0
    essentials = "#verdict, .overview tbody tr"
    assert (
        tab.evaluate(
            f"[...document.querySelectorAll('{essentials}')].filter(e => !e.closest('details')).length"
        )
        == 41
    )


def test_print_leaves_out_the_headings_of_what_stays_folded(tab, visit):
    visit(PAGES["calibrated"]())
    headings = tab.locator("#method h2, .fold > summary")
    assert [heading.is_visible() for heading in headings.all()] == [True] * 3
    tab.emulate_media(media="print")
    assert [heading.is_visible() for heading in headings.all()] == [False] * 3
    tab.evaluate("run.open = true")
    assert [heading.is_visible() for heading in headings.all()] == [True, True, False]


@pytest.mark.parametrize("payments", [False, True])
def test_no_number_or_name_breaks_on_a_phone(tab, visit, payments):
    heirs = ["Anne Marie", "Bartholomew", "Konstantinos", "Müller-Lyer", "Wilhelmina", "Maximilian"]
    values = {
        name: [123_456_789 + 1_111_111 * (a * good % 7) for good in range(9)] for a, name in enumerate(heirs)
    }
    visit(certify.explain(certify.allocate(values, payments=payments)).html, {"width": 390, "height": 800})
    tab.evaluate("document.querySelectorAll('#shares details').forEach(details => details.open = true)")
    assert tab.evaluate(BROKEN, heirs) == [] and tab.evaluate(OVERFLOW) == 0
    tab.evaluate("document.body.style.width = '90px'")
    assert tab.evaluate(BROKEN, heirs) != []


def test_a_violation_is_told_in_words_and_drawn_to_scale(tab, visit):
    visit(PAGES["violated"]())
    row = tab.locator(".overview tbody tr").first
    assert "youngest" in row.inner_text() and "falls short" in row.inner_text()
    bar, share, asked = (row.locator(part).bounding_box() for part in (".value", "line.share", ".asked"))
    full = share["x"] + share["width"] / 2 - bar["x"]
    assert bar["width"] / full == pytest.approx(130 / 330, abs=0.01)
    assert (asked["x"] + asked["width"] / 2 - bar["x"]) / full == pytest.approx(10 / 13, abs=0.01)
    assert tab.pdf().startswith(b"%PDF")


def test_the_run_is_folded_away_and_a_name_leads_to_its_share(tab, visit):
    visit(PAGES["calibrated"]())
    assert not any(tab.locator(part).first.is_visible() for part in (".strip", ".plot", ".partition"))
    tab.locator(".overview a").first.click()
    assert tab.locator(".partition").first.is_visible()


def test_nothing_is_green_when_every_share_is_zero(tab, visit):
    visit(PAGES["small"]())
    assert tab.evaluate(GREEN) > 0
    visit(certify.explain(certify.audit([[2, 1, 0]] * 3, {"a1": ["g1"], "a2": [], "a3": []})).html)
    assert tab.evaluate(GREEN) == 0
    assert "Every maximin share is zero" in tab.locator("body > :first-child").inner_text()


def test_a_missing_browser_skips_unless_it_is_required(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CERTIFY_REQUIRE_BROWSER", raising=False)
    with pytest.raises(pytest.skip.Exception):
        find_chromium()
    monkeypatch.setenv("CERTIFY_REQUIRE_BROWSER", "1")
    with pytest.raises(pytest.fail.Exception):
        find_chromium()
