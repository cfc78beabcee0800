"""The standing cast, and a project with one sample."""

import pytest
from django.test import Client
from rest_framework.test import APIClient

from accounts.services import create_token, create_user
from labtests.services import sheets, workflow
from projects import services

PASSWORD = "a long test password"
TINS = {"tins": [{"tin_g": 20, "tin_wet_g": 50, "tin_dry_g": 43}]}  # 7 g of water in 23 g of soil: 30.4 %


def _user(name, role):
    return create_user(by=None, username=name, role=role, password=PASSWORD)


@pytest.fixture
def technician(db):
    return _user("technician", "technician")


@pytest.fixture
def checker(db):
    return _user("checker", "checker")


@pytest.fixture
def manager(db):
    return _user("manager", "manager")


@pytest.fixture
def customer(project):
    """The client with whom `project` is shared. Pytest-django has the name `client`."""
    user = _user("client", "client")
    services.share_project(project, by=None, clients=[user])
    return user


@pytest.fixture
def outsider(db):
    """A client with whom nothing is shared."""
    return _user("outsider", "client")


@pytest.fixture
def project(db):
    return services.create_project(by=None, code="P-007", name="Łódź embankment", client="Client", standard="astm")


@pytest.fixture
def borehole(project):
    return services.create_borehole(by=None, project=project, name="BH1")


@pytest.fixture
def sample(borehole):
    return services.create_sample(by=None, borehole=borehole, top_m=1.5, type="U", reference="007")


@pytest.fixture
def draft(sample, technician):
    """A finished water content test that has not been submitted."""
    return sheets.create_test(by=technician, sample=sample, method="water-content", readings=TINS)


@pytest.fixture
def approved_test(sample, technician, checker):
    """Makes approved tests: `approved_test("atterberg", readings)`."""

    def make(method="water-content", readings=TINS, sample=sample, **details):
        test = sheets.create_test(by=technician, sample=sample, method=method, readings=readings, **details)
        return workflow.approve(workflow.submit(test, by=technician), by=checker, comment="Checked.")

    return make


@pytest.fixture
def api():
    """`api(user)` sends requests with that user's token."""

    def signed_in(user):
        client = APIClient()
        client.credentials(HTTP_AUTHORIZATION=f"Token {create_token(user=user, name='tests')[1]}")
        return client

    return signed_in


@pytest.fixture
def pages():
    """`pages(user)` asks for pages as that user."""

    def signed_in(user):
        client = Client()
        client.force_login(user)
        return client

    return signed_in
