"""A form that is sent twice takes effect once."""

import base64
import copy
import re
import sqlite3
import zlib
from contextlib import closing
from datetime import timedelta

import pytest
from cryptography.fernet import InvalidToken
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.http import FileResponse
from django.test import Client, RequestFactory
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from accounts import form_outcomes, links, repeated_forms, services
from accounts.models import Laboratory, RememberedAnswer, User
from accounts.views import managing, own
from labtests.services import workflow
from tests.accounts.test_laboratory import picture
from tests.conftest import PASSWORD

NEW_PASSWORD = {"password": "another long password", "password_again": "another long password"}
ANN = {"username": "ann", "role": "technician"}


class Browser(Client):
    def __init__(self, user=None):
        super().__init__(enforce_csrf_checks=True, headers={"User-Agent": "Mozilla/5.0", "Accept": "text/html"})
        if user:
            self.force_login(user)

    def form(self, page, **fields):
        """The fields, with the token of a fresh rendering of the page."""
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.get(page).text)[1]
        return {"csrfmiddlewaretoken": token, **fields}

    def twin(self):
        """This browser as it is now, which will never see the answers that it gets from here on."""
        other = Browser()
        other.cookies = copy.deepcopy(self.cookies)
        return other


def notices(page):
    return re.findall(r'<p class="notice \w*" role="status">(.*?)</p>', page.text)


def secret_on(page):
    return re.search(r'id="secret" value="(.+?)"', page.text)[1]


@pytest.fixture(params=["answer dropped", "cookies kept"])
def send_twice(request):
    """Gives the page that the browser ends on. It may or may not have taken the first answer's cookies."""

    def send(browser, address, form):
        (browser.twin() if request.param == "answer dropped" else browser).post(address, form)
        return browser.post(address, form, follow=True)

    return send


def test_a_delivery_is_registered_once_and_says_so_once(borehole, technician, send_twice):
    browser, address = Browser(technician), f"/projects/{borehole.project_id}/receive/"
    cells = '{"samples.0.borehole_name": "BH1", "samples.0.top_m": "2"}'
    page = send_twice(browser, address, browser.form(address, cells=cells))
    assert notices(page) == ["Registered 1 sample. Now choose the tests."]
    assert borehole.samples.count() == 1
    assert notices(browser.get("/")) == []


def test_a_changed_form_and_a_fresh_page_go_through(sample, technician):
    browser, page = Browser(technician), f"/samples/{sample.pk}/"
    form = browser.form(page, method="water-content")
    for sent in (form, form, form | {"method": "atterberg"}, browser.form(page, method="water-content")):
        browser.post(f"{page}tests/new/", sent)
    assert sorted(sample.tests.values_list("method", flat=True)) == ["atterberg", "water-content", "water-content"]


def test_a_late_repeat_says_that_it_did_nothing_and_a_day_later_is_new(technician, manager, monkeypatch):
    monkeypatch.setattr(form_outcomes, "DOUBLE_CLICK_S", -1)
    browser, address = Browser(manager), f"/users/{technician.pk}/disable/"
    form = browser.form(f"/users/{technician.pk}/")
    browser.post(address, form, follow=True)
    services.update_user(technician, by=manager, is_active=True)
    assert "nothing was done this time" in notices(browser.post(address, form, follow=True))[-1]
    assert User.objects.get(pk=technician.pk).is_active
    RememberedAnswer.objects.update(created_at=timezone.now() - timedelta(hours=24, minutes=1))
    browser.post(address, form)
    assert not User.objects.get(pk=technician.pk).is_active


def test_a_refusal_is_said_once_and_not_kept(draft, technician, checker, send_twice):
    browser, address = Browser(checker), f"/tests/{draft.pk}/approve/"
    form = browser.form("/", words="Checked.", version=draft.version + 1)
    assert notices(send_twice(browser, address, form)) == ["technician changed this after you opened it."]
    workflow.submit(draft, by=technician)
    browser.post(address, form)
    draft.refresh_from_db()
    assert draft.state == "approved"


def test_the_same_form_goes_through_once_its_obstacle_is_gone(manager):
    browser, rival = Browser(manager), services.create_user(by=None, **ANN)
    form = browser.form("/users/new/", **ANN)
    assert "That username is taken" in browser.post("/users/new/", form).text
    services.update_user(rival, by=manager, username="anna")
    assert "Give this link to ann" in browser.post("/users/new/", form).text


def test_an_upload_is_known_by_its_content(manager):
    browser = Browser(manager)
    form = browser.form("/laboratory/logo/")
    for colour in ("red", "red", "blue"):
        browser.post("/laboratory/logo/", form | {"logo": SimpleUploadedFile("logo.png", picture(colour=colour))})
    assert Laboratory.history.exclude(logo="").count() == 2


def test_a_reloaded_reset_shows_the_same_link_which_works(technician, manager, send_twice):
    browser, address = Browser(manager), f"/users/{technician.pk}/reset-password/"
    form = browser.form(address)
    page = send_twice(browser, address, form)
    assert notices(page) == ["Reset the password of technician."]
    again = browser.post(address, form)
    assert (secret_on(again), "no-store" in again["Cache-Control"]) == (secret_on(page), True)
    assert Client().get(secret_on(page)).status_code == 200


def test_no_secret_is_stored_readable(manager):
    browser = Browser(manager)
    form = browser.form("/account/tokens/", name="Logger")
    token = secret_on(browser.post("/account/tokens/", form))
    assert secret_on(browser.post("/account/tokens/", form)) == token
    assert Client().get("/api/v1/me/", headers={"Authorization": f"Token {token}"}).status_code == 200
    row = RememberedAnswer.objects.get()
    stored = bytes(row.compressed_body)
    raw = base64.urlsafe_b64decode(stored)
    assert (row.headers, row.request_digest, token.encode() in raw) == ({}, "", False)
    for start in range(64):
        with pytest.raises(zlib.error):
            zlib.decompress(raw[start:])
    with pytest.raises(InvalidToken):
        form_outcomes.Outcome.decrypted(stored, row.key)


@pytest.mark.parametrize("then", ["signs out", "is disabled", "another browser"])
def test_a_secret_is_shown_again_only_under_the_same_sign_in(technician, checker, then):
    browser = Browser(technician)
    form = browser.form("/account/tokens/", name="Logger")
    token = secret_on(browser.post("/account/tokens/", form))
    if then == "signs out":
        browser.post("/sign-out/", browser.form("/"))
    elif then == "is disabled":
        services.update_user(technician, by=None, is_active=False)
    else:
        browser.force_login(checker)
    again = browser.post("/account/tokens/", form)
    assert (again.status_code, token in again.text) == (409 if then == "another browser" else 302, False)


def test_signing_in_and_out(technician, send_twice):
    browser = Browser()
    page = send_twice(browser, "/sign-in/", browser.form("/sign-in/", username="technician", password=PASSWORD))
    assert (page.status_code, page.wsgi_request.user) == (200, technician)
    page = send_twice(browser, "/sign-out/", browser.form("/"))
    assert page.redirect_chain == [("/sign-in/", 302)]
    assert browser.get("/").status_code == 302


def test_changing_a_password_leaves_its_owner_signed_in(technician, send_twice):
    browser, address = Browser(technician), "/account/password/"
    page = send_twice(browser, address, browser.form(address, current_password=PASSWORD, **NEW_PASSWORD))
    assert notices(page) == ["Your password is changed, and you are signed out everywhere else."]
    assert page.wsgi_request.user == technician


def test_a_one_time_link_is_spent_for_all_but_its_own_repeat(technician, send_twice):
    browser, link = Browser(), links.password_link(RequestFactory().get("/"), technician)
    form = browser.form(link, **NEW_PASSWORD)
    page = send_twice(browser, link, form)
    assert notices(page) == ["Your password is set. Next time, sign in as technician."]
    assert page.wsgi_request.user == technician
    stranger = Browser()
    stranger.get("/sign-in/")
    assert stranger.post(link, form).status_code == 403
    assert stranger.get("/").status_code == 302


def test_the_first_manager(db, send_twice):
    browser, link = Browser(), links.first_manager_path()
    form = browser.form(link, laboratory="Lab", time_zone="UTC", name="First", username="first", **NEW_PASSWORD)
    assert send_twice(browser, link, form).wsgi_request.user == User.objects.get()


def test_a_pages_script_is_left_alone(draft, technician):
    browser = Browser(technician)
    form = browser.form(f"/tests/{draft.pk}/")
    with CaptureQueriesContext(connection) as queries:
        for route in ("certificate", "load", "certificate"):
            answer = browser.post(f"/tests/{draft.pk}/{route}/", form, headers={"Accept": "*/*"})
            assert answer.status_code < 400
    assert not [query for query in queries if "rememberedanswer" in query["sql"]]


def test_a_download_comes_each_time(technician, monkeypatch):
    browser = Browser(technician)
    form = browser.form("/account/tokens/", name="Logger")
    monkeypatch.setattr(own, "render", lambda *_: FileResponse(iter([b"a file"])))
    assert [browser.post("/account/tokens/", form).getvalue() for _ in range(2)] == [b"a file"] * 2


def test_a_fault_is_retried_unless_something_was_saved(manager, monkeypatch):
    browser = Browser(manager)
    browser.raise_request_exception = False
    form = browser.form("/users/new/", **ANN)
    for module, name in ((services, "create_user"), (managing, "_hand_over")):
        with monkeypatch.context() as broken:
            broken.setattr(module, name, lambda *_, **__: 1 / 0)
            assert browser.post("/users/new/", form).status_code == 500
    assert "may have been saved already" in browser.post("/users/new/", form).text
    assert "That username is taken" in browser.post("/users/new/", form).text


def test_a_form_whose_server_was_killed_can_be_sent_again_after_a_warning(manager, monkeypatch):
    browser = Browser(manager)
    form = browser.form("/users/new/", **ANN)
    with monkeypatch.context() as killed:
        killed.setattr(repeated_forms.Sending, "settle", lambda *_: None)
        killed.setattr(managing.NewUserForm, "is_valid", lambda _: False)
        browser.post("/users/new/", form)
    RememberedAnswer.objects.update(created_at=timezone.now() - timedelta(seconds=91))
    assert browser.post("/users/new/", form).status_code == 409
    assert "Give this link to ann" in browser.post("/users/new/", form).text


def test_twins_at_the_same_moment_start_one_test(transactional_db, sample, technician, at_once):
    browser = Browser(technician)
    form, twins = browser.form(f"/samples/{sample.pk}/", method="water-content"), [browser.twin() for _ in range(6)]
    answers = at_once(lambda i: twins[i].post(f"/samples/{sample.pk}/tests/new/", form), 6)
    assert {answer["Location"] for answer in answers} == {f"/tests/{sample.tests.get().pk}/"}


def test_twins_at_the_same_moment_share_one_link_and_one_session(transactional_db, manager, at_once):
    browser = Browser(manager)
    form, twins = browser.form("/users/new/", **ANN), [browser.twin() for _ in range(4)]
    (link,) = {secret_on(page) for page in at_once(lambda i: twins[i].post("/users/new/", form), 4)}
    browser = Browser()
    form, twins = browser.form(link, **NEW_PASSWORD), [browser.twin() for _ in range(4)]
    pages = at_once(lambda i: twins[i].post(link, form, follow=True), 4)
    assert {page.wsgi_request.user.username for page in pages} == {"ann"}
    assert len({twin.cookies["sessionid"].value for twin in twins}) == 1


@pytest.mark.skipif(connection.vendor != "sqlite", reason="Only SQLite has one lock for all writers.")
def test_others_can_write_while_a_password_is_checked(transactional_db, technician, monkeypatch):
    def write_meanwhile(*_):
        with closing(sqlite3.connect(connection.settings_dict["NAME"], timeout=0)) as other:
            other.execute("BEGIN IMMEDIATE")
        return True

    monkeypatch.setattr(User, "check_password", write_meanwhile)
    browser = Browser()
    assert browser.post("/sign-in/", browser.form("/sign-in/", username="technician", password="x")).status_code == 302
