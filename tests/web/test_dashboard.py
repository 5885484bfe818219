"""The page, in a real browser."""

import io
import re
from contextlib import contextmanager
from datetime import datetime

import pandas as pd
import pytest
from icalendar import Calendar
from playwright.sync_api import expect

import tempomatch as tm
from tests.support.charts import MARKUP
from tests.support.data import data_file
from tests.support.web import (
    CALENDAR,
    SMALL,
    TOKEN,
    WISHES,
    answer,
    call,
    chromium,
    hard_csv,
    serving,
)

LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 360, "height": 740}
PATIENCE = 90_000
LISTS = ["By day", "By person", "Table"]
CHARTS = ["Timeline", "Workload", "Link stream", "Line graph", "Over time", "Search"]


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


def unfold(page, title):
    page.locator("summary", has_text=title).click()


def choose_file(page, content, name="edges.csv", label="Who can meet"):
    data = content if isinstance(content, bytes) else content.encode()
    with page.expect_response("**/api/preview?*"):
        field(page, label).set_input_files({"name": name, "mimeType": "", "buffer": data})
    expect(page.locator("[data-tone=busy]:visible")).to_have_count(0)


def workbook(csv, dates=()):
    file = io.BytesIO()
    pd.read_csv(io.StringIO(csv), parse_dates=list(dates)).to_excel(file, index=False)
    return file.getvalue()


def make(page):
    with page.expect_response("**/api/match?*"):
        press(page, "Make the schedule")


def show(page, view):
    """Open a view, and wait until it has been drawn."""
    press(page, view, role="tab")
    expect(page.locator("[data-tone=busy]:visible")).to_have_count(0)
    return page.get_by_role("tabpanel", name=view)


def downloaded(page, button):
    with page.expect_download() as download:
        press(page, button)
    return download.value.path().read_bytes()


def middles(marks):
    """How far across the page each of some marks is."""
    return [box["x"] + box["width"] / 2 for box in (mark.bounding_box() for mark in marks.all())]


def test_two_spreadsheets_become_one_persons_calendar(browser, client):
    with dashboard(browser, client) as page:
        choose_file(page, workbook(WISHES), "wishes.xlsx")
        expect(page.locator("#reading-status")).to_contain_text("now add a calendar")
        choose_file(page, workbook(CALENDAR, ["start", "end"]), "free.xlsx", "Calendar")
        field(page, "Role of priority").select_option("Weight")
        expect(page.locator("#reading-status")).to_contain_text("4 rows with 5 names")
        expect(field(page, "Each meeting lasts")).to_have_value("1")
        expect(field(page, "Each meeting lasts: unit")).to_have_value("h")
        field(page, "Tables").fill("1")
        make(page)
        expect(figure(page, "Total weight")).to_have_text("6")
        expect(page.locator("#asked")).to_contain_text(
            "wishes.xlsx, free.xlsx · meetings of 1 hour"
        )
        monday = show(page, "By day").locator("section", has_text="Monday 11 March 2024")
        expect(monday.get_by_role("listitem").first).to_contain_text("09:00–10:00Ada with Bo, Jr.")
        expect(show(page, "Left out").get_by_role("row", name="Dee with Eli")).to_contain_text(
            "no common free time"
        )

        page.reload()
        expect(figure(page, "Pairings")).to_have_text("3")
        expect(field(page, "Tables")).to_have_value("1")
        expect(page.locator("#outdated")).to_be_hidden()
        field(page, "Find a person").fill("bo,")
        page.keyboard.press("Enter")
        expect(page.get_by_role("button", name="Stop showing only Bo, Jr.")).to_be_visible()
        expect(show(page, "Table").get_by_role("row")).to_have_count(2)
        (event,) = Calendar.from_ical(downloaded(page, "Download calendar")).walk("VEVENT")
        assert (event["summary"], event.start) == ("Ada with Bo, Jr.", datetime(2024, 3, 11, 9))
        assert len(pd.read_excel(io.BytesIO(downloaded(page, "Download workbook")))) == 1
        assert len(downloaded(page, "Download CSV").splitlines()) == 2
        assert downloaded(page, "Download picture").startswith(b"\x89PNG")

        show(page, "By person")
        page.emulate_media(media="print")
        expect(page.get_by_text("Mon 11 Mar, 09:00–10:00")).to_be_visible()
        expect(page.locator(":is(input, select, nav, [role=tab]):visible")).to_have_count(0)
        page.emulate_media(media="screen")
        field(page, "Tables").fill("2")
        page.keyboard.press("Tab")
        expect(page.locator("#outdated")).to_be_visible()


def test_each_sample_runs_in_one_click_and_keeps_its_address(browser, client):
    with dashboard(browser, client) as page:
        addresses = []
        for title, size in [("Coffee chats", 28), ("Mentoring days", 12), ("Saturday league", 15)]:
            press(page, title)
            expect(figure(page, "Pairings")).to_have_text(str(size))
            expect(page.get_by_text("Optimal: no schedule")).to_be_visible()
            addresses.append(page.url)
        page.goto(addresses[0])
        expect(figure(page, "Pairings")).to_have_text("28")
        expect(field(page, "Each person meets at most: period")).to_have_value("1 day")


def test_dated_charts_have_their_ticks_and_marks_in_place_and_zoom(browser, client):
    hours = re.sub(r",(\d+)\n", r",2024-03-11 \1:00\n", SMALL).replace("Ada", MARKUP)
    with dashboard(browser, client) as page:
        choose_file(page, hours, name=f"{MARKUP}.csv")
        make(page)
        for view in [*LISTS, *CHARTS[:4]]:
            expect(show(page, view)).to_contain_text(MARKUP)
        for view in CHARTS[4:]:
            expect(show(page, view).locator("svg")).to_contain_text("pairings")

        def tick(time):
            (middle,) = middles(page.locator("#result .role-axis-label text", has_text=time))
            return middle

        dots = middles(show(page, "Line graph").locator(".mark-symbol.role-mark path"))
        assert dots == pytest.approx([tick("10:00"), tick("12:00"), tick("13:00")], abs=3)
        assert dots[0] + 100 < dots[1]

        bars = show(page, "Timeline").locator(".mark-rect.role-mark path")
        assert min(middles(bars)) == pytest.approx(tick("11:00"), abs=3)
        bars.first.hover(force=True)
        expect(page.locator("#vg-tooltip-element")).to_contain_text(MARKUP)
        assert page.locator("img[src=x]").count() == 0
        height = bars.first.bounding_box()["y"]
        page.mouse.move(tick("10:00") + 20, height)
        page.mouse.down()
        page.mouse.move(tick("11:00") - 20, height, steps=2)
        page.mouse.up()
        expect(field(page, "Show up to")).to_have_value("2024-03-11T11:00:00")
        expect(bars).to_have_count(2)


def test_a_message_leads_to_its_control_and_nothing_outlives_its_file(browser, client):
    with dashboard(browser, client, refusals=[400, 503]) as page:
        choose_file(page, SMALL + "Ada,Bo,soon\n")
        press(page, "“Skip rows that cannot be read”", role="link")
        expect(field(page, "Skip rows that cannot be read")).to_be_focused()
        page.keyboard.press("Space")
        expect(page.locator("#reading-status")).to_contain_text("6 rows")
        field(page, "Each meeting lasts").fill("0")
        make(page)
        expect(page.locator("#match-status")).to_contain_text("gamma must be greater than 0")
        field(page, "Each meeting lasts").fill("9")
        make(page)
        expect(page.locator("#notes")).to_contain_text("No candidate: gamma is 9")
        expect(show(page, "Timeline")).to_contain_text("No pairing to show.")

        field(page, "Time format").fill("%d.%m.%Y")
        choose_file(page, SMALL + "Ada,Bo,15\n")
        expect(page.locator("#reading-status")).to_contain_text("7 rows")
        expect(field(page, "Time format")).to_have_value("")
        expect(page.locator("#result")).to_be_hidden()
        assert field(page, "Who can meet").input_value() == ""

        choose_file(page, CALENDAR, "free.csv")
        expect(page.locator("#reading-status")).to_contain_text("6 free times")
        field(page, "Neo4j").check()
        expect(page.locator("#source-status")).to_contain_text("db start")


def test_a_search_is_watched_through_a_reload_and_stopped(browser, client):
    with dashboard(browser, client) as page:
        choose_file(page, hard_csv())
        unfold(page, "Times and slots")
        field(page, "Least time between a person’s starts").fill("5")
        unfold(page, "Search")
        field(page, "Seconds to search").fill("60")
        make(page)
        expect(page.locator("#live svg")).to_be_visible()
        page.reload()
        expect(figure(page, "Seconds")).not_to_have_text(figure(page, "Seconds").inner_text())
        press(page, "Stop and keep the best so far")
        expect(page.get_by_text("Stopped. This is the best so far")).to_be_visible()
        size = figure(page, "Pairings").inner_text()
        show(page, "Table")
        press(page, "Next")
        expect(page.get_by_text(f"21–40 of {size}")).to_be_visible()
        assert answer(client.get("/api/jobs?procedure=match"))["jobs"][0]["cancelled"]


def test_enron_goes_from_neo4j_to_a_written_run(browser, empty_database):
    with tm.connect() as database, serving() as client:
        database.load(
            data_file("enron.tsv"), columns="time,source,target", relationship_type="EMAILED"
        )
        with dashboard(browser, client) as page:
            field(page, "Neo4j").check()
            expect(field(page, "Each meeting lasts: unit")).to_have_value("d")
            unfold(page, "Times and slots")
            field(page, "Each slot lasts").fill("7")
            field(page, "Each meeting lasts").fill("14")
            unfold(page, "Search")
            field(page, "Seconds to search").fill("1")
            make(page)
            expect(figure(page, "Timed edges")).to_have_text("10,028")
            expect(figure(page, "Candidates")).to_have_text("4,812")
            size = int(figure(page, "Pairings").inner_text())
            expect(show(page, "By time")).to_contain_text("through day ")
            expect(show(page, "Timeline")).to_contain_text("The 40 busiest of 150 vertices")
            unfold(page, "Keep it in Neo4j")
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


def test_a_file_is_loaded_and_written_and_runs_are_compared_and_deleted(browser, graph_client):
    for name, end in [(MARKUP, 14), ("early", 12)]:
        call(graph_client, "match", relationshipType="CALLED", gamma=2, end=end, run=name)
    with dashboard(browser, graph_client, "#runs") as page:
        questions = []
        page.on("dialog", lambda dialog: (questions.append(dialog.message), dialog.accept()))
        press(page, MARKUP, role="link")
        expect(show(page, "Timeline")).to_contain_text("Ada")
        page.reload()
        expect(page.locator("#opened-name")).to_have_text(MARKUP)
        assert downloaded(page, "Download early").splitlines()[1:] == [b"Ada,Bo,10,12,10"]
        field(page, f"Compare {MARKUP}").check()
        field(page, "Compare early").check()
        press(page, "Compare")
        expect(figure(page, "Pairings in both")).to_have_text("1")
        expect(figure(page, "Only in early")).to_have_text("0")
        assert page.locator("img[src=x]").count() == 0

        press(page, "Plan", role="link")
        press(page, "Mentoring days")
        unfold(page, "Keep it in Neo4j")
        press(page, "Load into Neo4j")
        expect(page.get_by_text("Loaded 14 new rows as CAN_MEET")).to_be_visible()
        expect(figure(page, "Total weight")).to_have_text("23")
        field(page, "Run name").fill("early")
        press(page, "Write to Neo4j")
        expect(page.get_by_text("Wrote 12 pairings")).to_be_visible()
        press(page, "early", role="link")
        expect(show(page, "By day")).to_contain_text("Tuesday 9 March 2027")
        press(page, "Delete early")
        expect(page.get_by_text("Deleted the run")).to_be_visible()
        assert "Replace it?" in questions[0]
        assert "its 12 pairings" in questions[1]
    assert [run["name"] for run in answer(graph_client.get("/api/runs"))["rows"]] == [MARKUP]


def test_a_phone_with_a_keyboard_gets_from_the_graph_to_every_view(browser, graph_client):
    def tab_to(selector):
        for _ in range(40):
            page.keyboard.press("Tab")
            if page.locator(f"{selector}:focus").count():
                return
        pytest.fail(f"Tab does not reach {selector}")

    with dashboard(browser, graph_client, viewport=PHONE) as page:
        tab_to("[name=from]")
        page.keyboard.press("ArrowRight")
        expect(page.locator("#reading-status")).to_contain_text("10 to 14")
        unnamed = "all => all.filter(one => !one.labels.length && !one.ariaLabel).length"
        assert page.locator("input, select").evaluate_all(unnamed) == 0
        tab_to("#ask-gamma")
        page.keyboard.type("1\n")
        expect(figure(page, "Pairings")).to_have_text("5")
        expect(page.get_by_text("Time 10")).to_be_visible()
        tab_to("[role=tab]")
        for _ in range(4):
            page.keyboard.press("ArrowRight")
            expect(page.locator("[data-tone=busy]:visible")).to_have_count(0)
            assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
        expect(page.get_by_role("tabpanel").get_by_role("row")).to_have_count(6)


def test_the_particles_move_and_follow_their_settings(browser, client):
    def picture():
        return page.locator("canvas").evaluate("canvas => canvas.toDataURL()")

    with dashboard(browser, client, "#playground") as page:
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
