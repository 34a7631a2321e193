"""Every built page, in a real browser that can reach nothing but the book."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from browsers import cannot_run, start_browser
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[1]
HTML = ROOT / "_build" / "html"
PAGES = re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module")
def site():
    if not HTML.exists():
        cannot_run("The browser tests need the pages. Run `python3 tasks.py book --stored`.")
    with (
        sync_playwright() as playwright,
        ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=HTML)) as server,
    ):
        browser = start_browser(playwright)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield browser, f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture
def visit(site):
    browser, base = site
    page, faults = browser.new_page(viewport={"width": 390, "height": 800}, base_url=base), []
    page.route(
        lambda url: not url.startswith(base), lambda r: (faults.append(r.request.url), r.abort())
    )
    page.set_default_timeout(15_000)
    page.on("response", lambda r: r.status >= 400 and faults.append(r.url))
    page.on("pageerror", lambda error: faults.append(str(error)))

    def visit(name):
        page.goto(name)
        # Waiting on the promise itself would have no time limit.
        page.evaluate(
            "void Promise.resolve(window.MathJax?.startup?.promise).then(() => typeset = 1)"
        )
        page.wait_for_function("window.typeset", timeout=60_000)
        return page

    yield visit
    page.close()
    assert not faults


@pytest.mark.parametrize("name", PAGES)
def test_a_page(visit, name):
    page = visit(f"{name}.html")
    assert page.locator("article .math:not(:has(mjx-container)), mjx-merror").count() == 0
    prose = page.eval_on_selector_all("article p", "all => all.map(p => p.innerText).join(' ')")
    assert not re.search(r"\$|:::|\{(cite|prf|term)", prose)
    images = page.eval_on_selector_all(
        "article img", "all => all.map(i => [i.naturalWidth, i.alt])"
    )
    assert all(width and len(alt.split()) > 3 for width, alt in images)

    for link in set(page.eval_on_selector_all("a[href]", "all => all.map(a => a.href)")):
        url = urlsplit(link)
        if url.hostname == "127.0.0.1":
            target = HTML / unquote(url.path).lstrip("/")
            assert target.is_file(), link
            assert not url.fragment or f'id="{unquote(url.fragment)}"' in target.read_text(
                "utf-8"
            ), link

    for slider in page.locator(".slider").all():
        first = slider.locator("img:visible").get_attribute("alt")
        slider.locator("input").press("ArrowRight")
        assert slider.locator("img:visible").get_attribute("alt") != first
    for solution in page.locator("div.solution").all():
        expect(solution).to_have_class(re.compile("toggle-hidden"))
        folded = solution.bounding_box()["height"]
        solution.locator("button.toggle-button").click()
        page.wait_for_function(
            "([box, h]) => box.offsetHeight > h + 20", arg=[solution.element_handle(), folded]
        )
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


CODE = "article .highlight pre:not(.stream pre)"  # printed text may wrap
OVERFLOWING = """all => all.filter(
    box => box.scrollWidth > box.clientWidth + 1 || getComputedStyle(box).whiteSpace != "pre"
).map(box => box.innerText)"""


@pytest.mark.parametrize("name", PAGES)
def test_on_a_laptop_code_fits_and_figures_have_captions(visit, name):
    page = visit(f"{name}.html")
    pictures = page.locator(".cell_output > img, .cell_output figure > img, .slider")
    assert page.locator(".cell_output figcaption").count() == pictures.count()
    assert page.locator("details[open] .cell_input").count() == 0

    page.eval_on_selector_all("details", "all => all.forEach(fold => fold.open = true)")
    page.eval_on_selector_all("div.solution button.toggle-button", "b => b.forEach(x => x.click())")
    assert page.locator("div.solution.toggle-hidden").count() == 0
    # The sidebars slide in after a resize, and until they stop the column is too wide.
    page.add_style_tag(content="* { transition: none !important; }")
    for width in (1265, 1366):  # the first is a 1280-pixel screen, less its scroll bar
        page.set_viewport_size({"width": width, "height": 800})
        assert page.eval_on_selector_all(CODE, "all => all.every(box => box.clientWidth > 0)")
        assert page.eval_on_selector_all(CODE, OVERFLOWING) == []


def test_in_the_dark_no_table_keeps_the_light_ground_that_the_theme_gives_it(visit):
    page = visit("book/reference/verdicts.html")
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    expect(page.locator(".text_html").last).to_have_css("background-color", "rgba(0, 0, 0, 0)")


def test_the_download_button_gives_the_copy_that_reads_alone(visit):
    page = visit("book/anfis/anfis-by-hand.html")
    page.locator(".dropdown-download-buttons > button").click()
    with page.expect_download() as download:
        page.locator("a.btn-download-source-button").click()
    assert "**Figure.** " in Path(download.value.path()).read_text(encoding="utf-8")


def test_the_menu_and_the_search_on_a_phone(visit):
    page = visit("book/index.html")
    link = page.locator(".bd-sidebar-primary").get_by_role("link", name="Daily sales")
    expect(link).not_to_be_in_viewport()
    page.locator(".primary-toggle:visible").first.click()
    link.click()
    expect(page.locator("article h1")).to_contain_text("Daily sales")
    page.locator(".search-button__button:visible").first.click()
    page.locator("input[type=search]:visible").fill("granule")
    page.keyboard.press("Enter")
    expect(page.locator("#search-results")).to_contain_text("Experts who keep", timeout=20_000)
