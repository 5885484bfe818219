"""The page, in a real browser."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

import tempomatch as tm
from tests.support.charts import MARKUP
from tests.support.data import data_file
from tests.support.web import SMALL, TOKEN, call, chromium, hard_csv, serving

LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 360, "height": 740}
PATIENCE = 90_000
VIEWS = ["Link stream", "Over time", "Busy", "Line graph", "Search", "Schedule"]


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE)
    with chromium() as browser:
        yield browser


@contextmanager
def watched(browser, url, viewport=LAPTOP, refusals=()):
    """A page that must log no error but for these statuses, and must ask no other server."""
    origin, trouble = re.match(r"http://[^/]+/|file:.*", url)[0], []

    def on_console(message):
        expected = any(f"status of {status}" in message.text for status in refusals)
        if message.type in ("error", "warning") and not expected:
            trouble.append(message.text)

    def on_request(request):
        if not request.url.removeprefix("blob:").startswith(origin):
            trouble.append(request.url)

    permissions = ["clipboard-read", "clipboard-write"]
    with browser.new_context(viewport=viewport, permissions=permissions) as context:
        page = context.new_page()
        page.set_default_timeout(PATIENCE)
        page.on("console", on_console)
        page.on("request", on_request)
        page.on("pageerror", lambda error: trouble.append(str(error)))
        page.goto(url)
        yield page
    assert trouble == []


def dashboard(browser, client, path="", **options):
    return watched(browser, f"{str(client.base_url).rstrip('/')}/{path}", **options)


def field(page, label):
    return page.get_by_label(label, exact=True).filter(visible=True)


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def figure(page, name):
    return page.locator(f"dt:text-is('{name}') + dd").filter(visible=True)


def choose_file(page, content, name="edges.csv"):
    field(page, "A file").check()
    field(page, "File").set_input_files({"name": name, "mimeType": "", "buffer": content.encode()})


def show(page, view):
    """Open a view, and wait until it has been drawn."""
    press(page, view, role="tab")
    expect(page.locator("[data-tone=busy]:visible")).to_have_count(0)
    panel = page.get_by_role("tabpanel", name=view)
    expect(panel.locator("svg, table")).to_be_visible()
    return panel


def test_enron_goes_from_neo4j_to_a_written_run(browser, empty_database):
    with tm.connect() as database, serving() as client:
        database.load(
            data_file("enron.tsv"), columns="time,source,target", relationship_type="EMAILED"
        )
        with dashboard(browser, client) as page:
            page.get_by_label("Relationship type").select_option("EMAILED")
            field(page, "Resolution").fill("7d")
            field(page, "Gamma").fill("2")
            page.get_by_text("More options").click()
            field(page, "Time limit (s)").fill("1")
            press(page, "Run")
            expect(figure(page, "Timed edges")).to_have_text("10,028")
            expect(figure(page, "Candidates")).to_have_text("4,812")
            size = int(figure(page, "Pairings").inner_text())
            expect(show(page, "Schedule")).to_contain_text("The 40 busiest of 150 vertices")
            show(page, "Table")
            press(page, "Next")
            expect(page.get_by_text(f"21–40 of {size}")).to_be_visible()
            field(page, "Run name").fill("weekly")
            press(page, "Write to Neo4j")
            expect(page.get_by_text(f"Wrote {size} pairings")).to_be_visible()
            press(page, "Copy")
            expect(page.get_by_text("Copied.")).to_be_visible()
            copied = page.evaluate("navigator.clipboard.readText()")
            assert 'relationshipType: "EMAILED"' in copied
            assert 'resolution: "7d"' in copied
        database.verify(run="weekly")
    assert len(empty_database.execute_query(copied).records) == pytest.approx(size, rel=0.1)
    count = "MATCH ()-[m:MATCHED {run: 'weekly'}]->() RETURN count(m)"
    assert empty_database.execute_query(count).records[0][0] == size


def test_markup_in_a_name_is_shown_as_text_in_every_view(browser, graph_client):
    with dashboard(browser, graph_client) as page:
        choose_file(page, SMALL.replace("Ada", MARKUP), name=f"{MARKUP}.csv")
        press(page, "Run")
        expect(page.get_by_text("Optimal")).to_be_visible()
        for view in [*VIEWS, "Table"]:
            panel = show(page, view)
            if view not in ("Over time", "Search"):
                expect(panel).to_contain_text(MARKUP)
        show(page, "Schedule").locator(".mark-rect path").first.hover(force=True)
        expect(page.locator("#vg-tooltip-element")).to_contain_text(MARKUP)
        assert page.locator("img[src=x]").count() == 0


def test_runs_are_browsed_compared_downloaded_and_replaced(browser, graph_client):
    for name, end in [(MARKUP, 14), ("early", 12)]:
        call(graph_client, "match", relationshipType="CALLED", gamma=2, end=end, run=name)
    with dashboard(browser, graph_client, "#runs") as page:
        press(page, MARKUP)
        expect(show(page, "Schedule")).to_contain_text("Ada")
        with page.expect_download() as download:
            press(page, "Download early")
        assert download.value.path().read_text().splitlines()[1:] == ["Ada,Bo,10,12,10"]
        field(page, f"Compare {MARKUP}").check()
        field(page, "Compare early").check()
        press(page, "Compare")
        expect(figure(page, "Pairings in both")).to_have_text("1")
        expect(figure(page, "Only in early")).to_have_text("0")
        assert page.locator("img[src=x]").count() == 0

        press(page, "Match", role="link")
        expect(page.get_by_label("Relationship type").locator("option")).to_have_text(
            ["CALLED", "MET"]
        )
        press(page, "Run")
        field(page, "Run name").fill("early")
        with page.expect_event("dialog") as question:
            page.once("dialog", lambda dialog: dialog.accept())
            press(page, "Write to Neo4j")
        assert "Replace it?" in question.value.message
        expect(page.get_by_text("Wrote 2 pairings")).to_be_visible()


def test_a_search_is_watched_and_cancelled(browser, client):
    with dashboard(browser, client, refusals=[503]) as page:
        choose_file(page, hard_csv())
        field(page, "Gamma").fill("1")
        field(page, "Delta").fill("5")
        field(page, "Resolution").fill("1")
        page.get_by_text("More options").click()
        field(page, "Time limit (s)").fill("60")
        press(page, "Run")
        expect(page.locator("#live svg")).to_be_visible()
        first = figure(page, "Pairings").inner_text(), figure(page, "Seconds").inner_text()
        assert int(first[0].replace(",", "")) > 0
        expect(figure(page, "Seconds")).not_to_have_text(first[1])
        press(page, "Cancel")
        expect(page.get_by_text("Cancelled. This is the best so far")).to_be_visible()
        show(page, "Schedule")


def test_the_page_explains_no_database_a_bad_option_and_an_empty_answer(browser, client):
    with dashboard(browser, client, refusals=[400, 503]) as page:
        expect(page.get_by_text("No matching yet")).to_be_visible()
        expect(page.locator("#source-status")).to_contain_text("db start")
        choose_file(page, SMALL)
        field(page, "Gamma").fill("0")
        press(page, "Run")
        expect(page.get_by_text("gamma must be greater than 0")).to_be_visible()
        field(page, "Gamma").fill("9")
        press(page, "Run")
        expect(page.get_by_text("No candidate: gamma is 9")).to_be_visible()
        expect(show(page, "Schedule")).to_contain_text("No pairing to show.")


def test_a_phone_with_a_keyboard_gets_from_the_form_to_the_table(browser, graph_client):
    def tab_to(selector):
        for _ in range(40):
            page.keyboard.press("Tab")
            if page.locator(f"{selector}:focus").count():
                return
        pytest.fail(f"Tab does not reach {selector}")

    with dashboard(browser, graph_client, viewport=PHONE) as page:
        expect(page.locator("#source-status")).to_contain_text("10 to 14")
        tab_to("[name=gamma]")
        page.keyboard.type("1\n")
        expect(figure(page, "Pairings")).to_have_text("5")
        expect(page.locator("#result svg")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
        tab_to("[role=tab]")
        for _ in range(3):
            page.keyboard.press("ArrowLeft")
        expect(page.get_by_role("row")).to_have_count(6)
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_the_particles_move_and_follow_their_settings(browser, graph_client):
    def picture():
        return page.locator("canvas").evaluate("canvas => canvas.toDataURL()")

    with dashboard(browser, graph_client, "#playground") as page:
        edges = figure(page, "Timed edges").inner_text()
        expect(page.locator("#slot-number")).not_to_have_text("slot 0")
        field(page, "Slot").fill("10")
        before = picture()
        field(page, "Slot").fill("20")
        assert picture() != before
        page.get_by_label("Radius").fill("3")
        expect(figure(page, "Timed edges")).not_to_have_text(edges)


def test_the_page_asks_for_the_token_until_it_is_right(browser, database):
    with serving(TOKEN) as client, dashboard(browser, client, "#runs", refusals=[401]) as page:
        field(page, "Token").fill("wrong")
        press(page, "Continue")
        expect(page.get_by_text("The server refused that token.")).to_be_visible()
        field(page, "Token").fill(TOKEN)
        press(page, "Continue")
        expect(page.get_by_text("No runs yet")).to_be_visible()


def test_the_api_reference_is_made_from_openapi(browser, client):
    with dashboard(browser, client, "docs") as page:
        page.get_by_text("POST /api/match").click()
        expect(page.get_by_role("row", name="timeLimit")).to_contain_text("Seconds")


def test_a_saved_chart_needs_no_other_file_and_shows_markup_as_text(browser, tmp_path):
    name = f"</script>{MARKUP}"
    (tmp_path / "a.csv").write_text(SMALL.replace("Ada", name))
    tm.plot(tm.match(tmp_path / "a.csv", gamma=2), title=name).save(path := tmp_path / "a.html")
    with watched(browser, path.as_uri()) as page:
        expect(page.locator(".role-title-text")).to_have_text(name)
        expect(page.locator(".role-axis-label").last).to_contain_text("</script><img")
        assert page.locator("img").count() == 0
