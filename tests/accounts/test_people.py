import io
from datetime import timedelta

import pytest
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.exceptions import ValidationError
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from rest_framework.test import APIClient

from accounts import links, services
from accounts.models import ApiToken, Laboratory, User
from labtests.queries.timeline.entries import Timeline
from tests.conftest import PASSWORD

NEW = "another long password"
TWICE = {"password": NEW, "password_again": NEW}


def sign_in(username, password, **extra):
    return Client().post("/sign-in/", {"username": username, "password": password}, **extra)


def is_signed_in(browser):
    return browser.get("/account/tokens/").status_code == 200


def story(record, kind="user"):
    """Who did what, from the start."""
    told = []
    for entry in reversed(Timeline(kind, record.pk, User(role="manager")).page()[0]):
        changes = [f"{change.label}: {change.old} → {change.new}." for change in entry.changes]
        told.append((entry.by and entry.by.username, entry.reason or " ".join(changes)))
    return told


def test_a_new_user_chooses_a_password_through_a_link_that_works_once(manager, pages, client):
    link = pages(manager).post("/users/new/", {"username": "bench", "role": "technician"}).context["link"]
    assert client.post(link, {**TWICE, "password_again": "a slip"}).context["form"].errors
    assert "too common" in client.post(link, {"password": "password", "password_again": "password"}).text
    assert client.post(link, TWICE).status_code == 302
    assert is_signed_in(client)
    assert Client().get(link).status_code == 404
    assert story(User.objects.get(username="bench")) == [
        ("manager", "Username:  → bench. Role:  → Technician. May sign in:  → Yes."),
        ("bench", "Password set through a one-time link."),
    ]


def test_a_link_opens_one_account_for_three_days(manager, technician, checker, api, client, monkeypatch):
    link = api(manager).post(f"/api/v1/users/{technician.pk}/reset-password/").json()["link"]
    assert client.get(link.replace(f"/{technician.pk}/", f"/{checker.pk}/")).status_code == 404
    now = PasswordResetTokenGenerator()._now()
    for hours, status in [(71, 200), (73, 404)]:
        monkeypatch.setattr(PasswordResetTokenGenerator, "_now", lambda _, hours=hours: now + timedelta(hours=hours))
        assert client.get(link).status_code == status


def test_a_reset_ends_the_password_its_sessions_and_earlier_links(manager, technician, pages, client):
    at_the_bench, address = pages(technician), f"/users/{technician.pk}/reset-password/"
    first, second = (pages(manager).post(address, {"password": ""}).context["link"] for _ in range(2))
    assert not is_signed_in(at_the_bench)
    assert sign_in("technician", PASSWORD).status_code == 200
    assert (client.get(first).status_code, client.get(second).status_code) == (404, 200)
    assert story(technician)[1:] == [("manager", "Password reset.")] * 2
    assert not hasattr(technician.history.first(), "password")


def test_disabling_ends_sessions_tokens_and_links_for_good(manager, technician, pages, api, rf, client):
    browser, script, link = pages(technician), api(technician), links.password_link(rf.get("/"), technician)
    pages(manager).post(f"/users/{technician.pk}/disable/")
    assert sign_in("technician", PASSWORD).status_code == 200
    assert api(manager).post(f"/api/v1/users/{technician.pk}/reset-password/").status_code == 409
    assert api(manager).patch(f"/api/v1/users/{technician.pk}/", {"is_active": True}).status_code == 200
    assert not is_signed_in(browser)
    assert script.get("/api/v1/me/").status_code == 401
    assert client.get(link).status_code == 404
    assert sign_in("technician", PASSWORD).status_code == 302
    assert story(technician.tokens.get(), "api-token")[1:] == [("manager", "The user was disabled.")]
    assert story(technician)[1:] == [
        ("manager", "May sign in: Yes → No."),
        ("manager", "May sign in: No → Yes."),
    ]


@pytest.mark.parametrize("change", [{"is_active": False}, {"role": "checker"}])
def test_the_last_manager_who_can_sign_in_stays(manager, api, change):
    script = api(services.create_user(by=None, username="script", role="manager"))
    address = f"/api/v1/users/{manager.pk}/"
    (error,) = script.patch(address, change).json()["errors"]
    assert error["field"] in change
    assert "last manager" in error["message"]
    assert script.post(f"{address}reset-password/").status_code == 400
    services.create_user(by=None, username="deputy", role="manager", password=PASSWORD)
    assert script.patch(address, change).status_code == 200


def test_two_managers_cannot_disable_each_other_at_once(transactional_db, at_once):
    pair = [services.create_user(by=None, username=name, role="manager", password=PASSWORD) for name in "ab"]
    outcomes = at_once(lambda i: services.update_user(pair[i], by=pair[1 - i], is_active=False), 2)
    assert sum(isinstance(outcome, ValidationError) for outcome in outcomes) == 1
    assert services.managers_who_can_sign_in().count() == 1


def test_the_api_adds_and_changes_users(manager, api):
    boss = api(manager)
    made = boss.post("/api/v1/users/", {"username": "bench", "role": "technician", "password": NEW}, format="multipart")
    assert made.json() == {
        "id": made.json()["id"], "username": "bench", "name": "", "email": "", "role": "technician", "is_active": True,
        "has_password": True, "link": None,
    }  # fmt: skip
    assert sign_in("bench", NEW).status_code == 302
    for taken in ("bench", "BENCH"):
        assert (
            boss.post("/api/v1/users/", {"username": taken, "role": "client"})
            .json()["detail"]
            .startswith("That username is taken.")
        )
    address = f"/api/v1/users/{made.json()['id']}/"
    assert boss.patch(address, {"password": NEW}).status_code == 400
    assert boss.delete(address).status_code == 405
    boss.patch(address, {"role": "checker"})
    latest, first = boss.get(f"/api/v1/history/user/{made.json()['id']}/").json()["results"]
    assert (first["action"], latest["by"], latest["by_name"]) == ("Created", manager.pk, "manager")
    assert latest["changes"] == [{"field": "role", "label": "Role", "old": "Technician", "new": "Checker"}]


def test_only_a_manager_manages_and_a_client_sees_no_users(checker, outsider, api, pages):
    user = f"users/{outsider.pk}/"
    for path in ["users/", "users/new/", user, "laboratory/", "laboratory/logo/"]:
        assert pages(checker).get(f"/{path}").status_code == 403
    for path in [f"{user}disable/", f"{user}enable/", f"{user}reset-password/"]:
        assert pages(checker).post(f"/{path}").status_code == 403
    for path in ["users/", f"{user}reset-password/", "laboratory/logo/"]:
        assert api(checker).post(f"/api/v1/{path}").status_code == 403
    for path in [f"users/{checker.pk}/", "laboratory/"]:
        assert api(checker).patch(f"/api/v1/{path}", {}).status_code == 403
    for path in [f"{user}tokens/", f"history/user/{checker.pk}/", "history/laboratory/1/"]:
        assert api(checker).get(f"/api/v1/{path}").status_code == 403
    assert api(checker).get("/api/v1/users/").status_code == 200
    assert api(outsider).get("/api/v1/users/").status_code == 403
    assert api(outsider).get("/api/v1/me/").json()["username"] == "outsider"


@pytest.mark.parametrize("path", ["/account/password/", "/api/v1/me/password/"])
def test_changing_a_password_keeps_this_session_and_ends_the_others(outsider, pages, path):
    here, elsewhere = pages(outsider), pages(outsider)
    new = {"password": NEW} if "api" in path else TWICE
    assert "not your present password" in here.post(path, {"current_password": "wrong", **new}).text
    here.post(path, {"current_password": PASSWORD, **new})
    assert (is_signed_in(here), is_signed_in(elsewhere)) == (True, False)
    assert sign_in("outsider", NEW).status_code == 302
    assert story(outsider)[1:] == [("outsider", "Password changed.")]
    assert outsider.history.count() == 2  # signing in is no change


def test_only_a_manager_learns_of_anothers_tokens(technician, checker, manager, pages, api):
    token, _ = services.create_token(user=technician, name="Logger")
    address = f"/history/api-token/{token.pk}/"
    assert (pages(checker).get(address).status_code, pages(manager).get(address).status_code) == (403, 200)
    assert address in pages(manager).get(technician.get_absolute_url()).text
    [listed] = api(manager).get(f"/api/v1/users/{technician.pk}/tokens/").json()["results"]
    assert (listed["name"], set(listed)) == ("Logger", {"id", "name", "created_at", "revoked_at"})


def test_a_token_is_shown_once_and_is_its_owners_alone(outsider, manager, pages, api):
    browser = pages(outsider)
    secret = browser.post("/account/tokens/", {"name": "Logger"}).context["secret"]
    assert secret not in browser.get("/account/tokens/").text + str(ApiToken.objects.values())
    script, token = APIClient(HTTP_AUTHORIZATION=f"Token {secret}"), outsider.tokens.get()
    boss, address = api(manager), f"/api/v1/tokens/{token.pk}/"
    assert [row["name"] for row in script.get("/api/v1/tokens/").json()["results"]] == ["Logger"]
    assert boss.get(address).status_code == boss.delete(address).status_code == 404
    assert pages(manager).post(f"/account/tokens/{token.pk}/revoke/").status_code == 404
    assert script.patch(address, {"name": "Frame 2"}).json()["name"] == "Frame 2"
    assert script.delete(address).status_code == 204
    assert script.get("/api/v1/me/").status_code == 401


def test_the_first_manager_comes_by_a_link_that_works_once(db, client):
    services.create_user(by=None, username="script", role="manager")
    assert "No manager can sign in yet" in client.get("/sign-in/").text
    link = links.first_manager_path()
    form = {"laboratory": "Soil lab", "time_zone": "Asia/Kolkata", "name": "The manager", "username": "boss", **TWICE}
    assert client.post(link[:-4] + "xyz/", form).status_code == 404
    assert client.post(link, form).url == "/laboratory/"
    assert client.get("/users/").status_code == 200
    assert (Laboratory.current().name, Laboratory.current().time_zone) == ("Soil lab", "Asia/Kolkata")
    assert "No manager" not in Client().get("/sign-in/").text
    assert Client().get(links.first_manager_path()).status_code == 404
    User.objects.update(is_active=False)
    assert Client().get(link).status_code == 404


def test_ten_wrong_passwords_lock_that_name_at_that_address(technician, checker, settings):
    settings.PROXY_COUNT = 1
    for attempt in range(10):
        answer = sign_in("technician", "wrong", HTTP_X_FORWARDED_FOR=f"198.51.100.{attempt}, 192.0.2.1")
    assert (answer.status_code, answer["Retry-After"]) == (429, "900")
    here = {"HTTP_X_FORWARDED_FOR": "192.0.2.1"}
    assert "Too many wrong passwords" in sign_in("technician", PASSWORD, **here).text
    assert sign_in("checker", PASSWORD, **here).status_code == 302
    assert sign_in("technician", PASSWORD, HTTP_X_FORWARDED_FOR="192.0.2.2").status_code == 302
    services.reset_password(technician, by=None, password=NEW)
    assert sign_in("technician", NEW, **here).status_code == 302


def test_guesses_at_the_present_password_are_throttled_and_not_stored(technician, api):
    script, guess = api(technician), {"current_password": "a near miss", "password": NEW}
    statuses = [script.post("/api/v1/me/password/", guess, format="multipart").status_code for _ in range(10)]
    assert statuses == [400] * 9 + [429]
    with connection.cursor() as cursor:
        cursor.execute("SELECT post_data FROM axes_accessattempt")
        (stored,) = cursor.fetchone()
    assert not any(password in stored for password in guess.values())


def test_changepassword_lets_the_last_manager_back_in(manager, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(f"{NEW}\n"))
    with pytest.raises(CommandError, match="Managers here: manager"):
        call_command("changepassword", "forgotten")
    call_command("changepassword", "manager", stdout=io.StringIO())
    assert sign_in("manager", NEW).status_code == 302
    assert story(manager)[-1] == (None, "Password reset.")


def test_a_manager_shares_a_project_one_client_at_a_time(project, customer, outsider, manager, checker, pages):
    boss, address = pages(manager), f"/projects/{project.pk}/share/"
    assert pages(checker).post(address, {"share": outsider.pk}).status_code == 403
    assert boss.post(address, {"share": checker.pk}).status_code == boss.post(address, {"x": "y"}).status_code == 404
    boss.post(address, {"share": outsider.pk})
    assert set(project.shared_with.all()) == {customer, outsider}
    boss.post(address, {"stop": customer.pk})
    assert [pages(user).get(project.get_absolute_url()).status_code for user in (customer, outsider)] == [404, 200]
    assert project.history.first().history_user == manager


def test_queries_do_not_grow_with_people_tokens_or_history(manager, project, pages, api):
    browser, script = pages(manager), api(manager)
    paths = ["/users/", f"/users/{manager.pk}/", "/laboratory/", "/account/tokens/", f"/projects/{project.pk}/share/"]

    def queries_after_adding(names):
        for name in names:
            project.shared_with.add(services.create_user(by=manager, username=name, role="client"))
            services.create_user(by=manager, username=f"other-{name}", role="client")
            services.create_token(user=manager, name=name)
            services.update_user(manager, by=manager, name=name)
            services.update_laboratory(by=manager, name=name)
        with CaptureQueriesContext(connection) as queries:
            assert {browser.get(path).status_code for path in paths} == {200}
            assert {script.get(f"/api/v1/{name}/").status_code for name in ("users", "tokens")} == {200}
        return len(queries)

    assert queries_after_adding("a") == queries_after_adding("bcd")


def test_saving_a_page_changes_only_what_was_edited_on_it(manager, technician, pages):
    shown = {"username": "technician", "name": "", "email": "", "role": "technician"}
    services.update_user(technician, by=None, name="Named meanwhile")
    form = {**shown, **{f"initial-{name}": value for name, value in shown.items()}, "role": "checker"}
    assert pages(manager).post(f"/users/{technician.pk}/", form).status_code == 302
    technician.refresh_from_db()
    assert (technician.name, technician.role) == ("Named meanwhile", "checker")
