"""The workbench and the HTML report, in Chromium, and the server's guards."""

import threading

import pytest
from playwright.sync_api import expect

import lifelex
from lifelex.law.library import Library
from lifelex.workbench.app import MOST_BYTES, create_app, server
from specs import HOSTILE_NAMES, PRODUCTS, spec, upload

FAILING = PRODUCTS / "failing" / "whole-life.yaml"
expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def address():
    running = server(Library(), 0)
    assert running.socket.getsockname()[0] == "127.0.0.1"
    threading.Thread(target=running.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{running.port}/"
    running.shutdown()


@pytest.fixture
def page(browser, address):
    """Fails the test on any script error, alert, or request to another server."""
    page, faults = browser.new_page(), []
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (dialog.type == "alert" and faults.append(dialog), dialog.accept()))
    page.on(
        "request",
        lambda request: request.url.startswith((address, "file:", "blob:")) or faults.append(request),
    )
    yield page
    page.close()
    assert not faults


@pytest.fixture
def workbench(page, address):
    page.goto(address)
    expect(page.locator("h1")).to_contain_text("PASS")
    return page


def test_find_the_failure_correct_it_and_see_it_pass(workbench):
    page = workbench
    page.set_input_files("#open", [FAILING, FAILING.with_suffix(".csv")])
    expect(page.locator(".failure")).to_contain_text("female composite age 45, year 7")
    page.get_by_text("Show the working").click()
    expect(page.locator(".failure .tree")).to_contain_text("whole-life.csv, line 128")
    page.locator(".heat svg").click()
    expect(page.locator(".point-tree")).to_contain_text("requirement at anniversary")
    page.get_by_role("button", name="whole-life.csv").click()
    page.fill("#text", FAILING.with_suffix(".csv").read_text().replace("60.43", "61.92"))
    expect(page.locator("h1")).to_contain_text("PASS")


def test_the_form_and_the_button_that_corrects(workbench):
    page, rate = workbench, workbench.locator("input[name='nonforfeiture.interest']")
    rate.fill("3.5")
    expect(page.locator("#error")).to_contain_text("percent sign")
    expect(page.locator("h1")).to_be_hidden()
    rate.fill("3.5%")
    expect(page.locator("h1")).to_contain_text("FAIL")
    page.get_by_text("Correct the values").click()
    expect(page.locator("h1")).to_contain_text("PASS")
    expect(rate).to_have_value("3.5%")
    page.select_option("#add", "group")
    page.keyboard.type("true")
    expect(page.locator("h1")).to_contain_text("EXEMPT")


def test_an_edit_that_cannot_be_read_is_not_forgotten(workbench):
    workbench.fill("input[name='issue_age']", "[25, 35")
    expect(workbench.locator("#error")).to_contain_text("issue_age")
    workbench.fill("input[name='premiums']", "30")
    workbench.fill("input[name='issue_age']", "[25, 35]")
    expect(workbench.locator(".verdict")).to_contain_text("4 cells")
    workbench.get_by_role("button", name="whole-life.yaml").click()
    assert "premiums: 30" in workbench.input_value("#text")


def test_it_asks_before_discarding_a_change(workbench):
    workbench.fill("input[name=premiums]", "30")
    with workbench.expect_event("dialog") as asked:
        workbench.select_option("#examples", "failing/endowment")
    assert "whole-life.yaml" in asked.value.message


def test_the_profit_test_follows_an_edit(workbench):
    workbench.select_option("#examples", "ji-he-whole-life")
    workbench.get_by_role("button", name="Profit test").click()
    expect(workbench.locator("h1")).to_contain_text("TARGET MISSED")
    expect(workbench.locator("body")).to_contain_text("418.63")
    expect(workbench.locator("figure svg").first).to_be_visible()
    workbench.fill("input[name=premiums]", "8")
    expect(workbench.locator("body")).to_contain_text("falls short of the target")


def test_downloads(workbench):
    starts = {
        "HTML": b"<!doctype",
        "PDF": b"%PDF",
        "Excel": b"PK",
        "JSON": b"{",
        "JUnit": b"<?xml",
        "Text": b"PASS",
    }
    for label, start in starts.items():
        with workbench.expect_download() as download:
            workbench.get_by_role("button", name=label, exact=True).click()
        assert download.value.path().read_bytes().startswith(start)


def test_the_saved_report_works_offline(page, tmp_path):
    lifelex.check(FAILING).write(tmp_path / "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator("h1")).to_contain_text("FAIL")
    expect(page.locator(".line-title")).to_contain_text("female composite age 45")
    page.get_by_text("The figures for this cell").click()
    expect(page.locator(".numbers tr", has_text="fails")).to_have_text("760.4361.92-1.49✕ fails")
    page.locator("tr[data-rule=nonforfeiture_interest] .why").click()
    expect(page.locator("tr[data-rule=nonforfeiture_interest] .tree")).to_contain_text("4% <= 4.5%")


@pytest.mark.parametrize("name", HOSTILE_NAMES)
def test_a_name_stays_text(name, workbench, tmp_path):
    workbench.fill("input[name=name]", name)
    expect(workbench.locator("h1 .name")).to_have_text(name)
    lifelex.check(spec(name=name)).write(tmp_path / "report.html")
    workbench.goto((tmp_path / "report.html").as_uri())
    expect(workbench.locator("h1 .name")).to_have_text(name)


@pytest.fixture(scope="module")
def client():
    return create_app(Library()).test_client()


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://localhost"}, 200),
        ({"Origin": "http://localhost:81"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "rebound.example"}, 403),
        ({"Host": "localhost.example"}, 403),
    ],
)
def test_other_sites_are_refused(headers, status, client):
    assert client.post("/api/check", json=upload(spec()), headers=headers).status_code == status


@pytest.mark.parametrize("route", ["check", "fix", "report/text"])
def test_it_reads_only_what_it_was_given(route, client):
    product = spec(cash_values={"file": str(FAILING.with_suffix(".csv")), "column": "cash_value"})
    assert "not among the files given" in client.post(f"/api/{route}", json=upload(product)).json["error"]
    assert client.get("/api/examples/../../pyproject").status_code == 404


def test_bad_requests(client):
    assert client.post("/api/check", json={"spec": "x" * MOST_BYTES}).status_code == 413
    for body in ([], {"spec": 1}, {"spec": "a", "files": {"a": "?"}}, {"spec": "a", "files": {"a": 1}}):
        assert client.post("/api/check", json=body).status_code == 400
