"""Real double clicks, with the first answer held back until the second click has been sent."""

from threading import Event

import pytest
from playwright.sync_api import expect

from accounts.repeated_forms import Sending
from labtests.services import equipment
from tests.browser.conftest import paste
from tests.conftest import PASSWORD


@pytest.fixture
def double_click(monkeypatch):
    def click(page, name):
        sent, first_arrived, second_arrived = [], Event(), Event()
        look, claim = Sending.earlier_answer, Sending.claim_or_replay

        def note_arrival(sending):
            if sending not in sent:
                sent.append(sending)
                (first_arrived if len(sent) == 1 else second_arrived).set()
            return look(sending)

        def hold_back(sending):
            answer = claim(sending)
            assert second_arrived.wait(20)
            return answer

        page.wait_for_load_state()
        button = page.get_by_role("button", name=name, exact=True)
        button.scroll_into_view_if_needed()
        box = button.bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        with monkeypatch.context() as patch, page.expect_event("load"):
            patch.setattr(Sending, "earlier_answer", note_arrival)
            patch.setattr(Sending, "claim_or_replay", hold_back)
            for count, arrived in ((1, first_arrived), (2, second_arrived)):
                page.mouse.down(click_count=count)
                page.mouse.up(click_count=count)
                assert arrived.wait(20), f"Click {count} sent nothing."

    return click


def test_the_bench(browse, double_click, technician, sample):
    item = equipment.register(by=None, kind="balance", number="B1")
    page = browse(None, f"/projects/{sample.project.pk}/receive/")
    page.get_by_label("Username").fill("technician")
    page.get_by_label("Password").fill(PASSWORD)
    double_click(page, "Sign in")

    paste(page, "samples.0.borehole_name", [["BH1", 4], ["BH1", 5]])
    double_click(page, "Register samples")
    expect(page.locator(".notice")).to_have_text(["Registered 2 samples. Now choose the tests."])

    page.goto(f"/samples/{sample.pk}/")
    double_click(page, "Start test")
    assert page.url.endswith(f"/tests/{sample.tests.get().pk}/")

    page.goto(f"/equipment/{item.pk}/")
    double_click(page, "Save the calibration")
    assert item.calibrations.count() == 2

    page.locator("header details.menu summary").last.click()
    double_click(page, "Sign out")
    assert page.url.endswith("/sign-in/")


def test_a_new_users_link_survives_a_double_click_and_a_reload(browse, double_click, manager):
    page = browse(manager, "/users/new/")
    page.wait_for_url("/users/new/")
    page.get_by_label("Username").fill("ann")
    double_click(page, "Add")
    link = page.get_by_label("One-time link").input_value()
    page.reload()
    expect(page.get_by_label("One-time link")).to_have_value(link)
    expect(page.locator(".notice")).to_have_text(["Added ann as technician."])
    expect(browse(None, link).get_by_label("New password")).to_be_visible()


def test_the_second_click_does_nothing_to_the_next_page(browse, manager, technician):
    page = browse(manager, f"/users/{technician.pk}/reset-password/")
    page.wait_for_url(f"/users/{technician.pk}/reset-password/")
    page.locator("main form button").first.hover()
    page.evaluate("document.addEventListener('submit', (event) => { event.preventDefault(); window.sent = true; })")
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    assert page.evaluate("window.sent") is None
    page.locator("main form button").first.click()
    assert page.evaluate("window.sent") is True
