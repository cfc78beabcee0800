"""A constructed laboratory with one record of every kind, and the same given text wherever a user can type some."""

import io
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace

from django.core.files.base import ContentFile
from django.db import transaction
from django.test import Client, RequestFactory, TestCase
from PIL import Image

from accounts import links
from accounts import services as people
from accounts.models import Laboratory
from exchange.models import AgsGroup
from exchange.services import ags
from labtests.methods import all_methods
from labtests.models import Calculation, Calibration, Equipment, LabTest
from labtests.services import equipment, sheets, workflow
from labtests.services.loading import load_grid
from projects import services as projects
from projects.models import Borehole, Project, Sample, SptValue, Stratum
from reports import services as reports
from reports.models import Report
from tests.conftest import PASSWORD, TINS
from tests.exchange.ags import files

ROLES = {
    "outsider": "client",
    "client": "client",
    "technician": "technician",
    "checker": "checker",
    "manager": "manager",
}
jobs_run = partial(TestCase.captureOnCommitCallbacks, execute=True)


@contextmanager
def undone_afterwards():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def worded(model, names, text):
    """The text for each of these fields, cut to its length."""
    return {name: text[: model._meta.get_field(name).max_length] for name in names.split()}


def example_of(method):
    example = all_methods()[method].examples[0]
    return {"method": method, "standard": example.standard, "readings": dict(example.readings)}


class World:
    """`cast` has a user for each of `ROLES`, and `site` the records of the project that is shared with the client."""

    def __init__(self, text="Constructed"):
        hire = partial(people.create_user, by=None, password=PASSWORD, name=text)
        self.cast = SimpleNamespace(**{name: hire(username=name, role=role) for name, role in ROLES.items()})
        people.update_laboratory(by=None, **worded(Laboratory, "name address contact accreditation_note", text))
        logo = io.BytesIO()
        Image.new("RGB", (40, 20)).save(logo, "PNG")
        people.update_laboratory(by=None, logo=ContentFile(logo.getvalue(), "logo.png"))
        self.newcomer = hire(username="newcomer", role="technician")
        self.token, _ = people.create_token(user=self.cast.technician, name=text[:100])
        self.site = self.add_site(text, self.cast.client)

    def add_site(self, text, client, readings=TINS):
        site, by = SimpleNamespace(), self.cast.technician
        words = partial(worded, text=text)
        site.project = projects.create_project(by=by, **words(Project, "code name location client client_contact"))
        projects.share_project(site.project, by=None, clients=[client])
        place = {"easting_m": 100, "northing_m": 200, "ground_level_m": 12, "depth_m": 5}
        site.borehole = projects.create_borehole(by=by, project=site.project, **place, **words(Borehole, "name type"))
        in_borehole = {"by": by, "borehole": site.borehole, "top_m": 1, "base_m": 2}
        site.stratum = projects.create_stratum(**in_borehole, **words(Stratum, "name description legend"))
        site.spt_value = projects.create(SptValue(borehole=site.borehole, top_m=1, **words(SptValue, "report")), by=by)
        site.sample = projects.create_sample(
            **in_borehole, **words(Sample, "reference type identifier description condition")
        )
        site.item = equipment.register(
            by=by, kind="balance", **words(Equipment, "number description"), **words(Calibration, "certificate")
        )
        site.calibration = site.item.latest_calibration
        self._add_sheets(site, text, readings)
        self._add_ags_files(site, text)
        self._add_documents(site, text, client)
        for record in vars(site).values():
            record.refresh_from_db()
        return site

    def _add_sheets(self, site, text, readings):
        by = self.cast.technician
        details = {"balance": site.item, "assignee": by, **worded(LabTest, "specimen remarks", text)}
        start = partial(sheets.create_test, by=by, sample=site.sample, **details)
        site.draft = start(method="water-content")
        tins = b"Tin (g),Tin and wet soil (g),Tin and dry soil (g)\n20,50,44\n"
        columns = {"column.1": "tin_g", "column.2": "tin_wet_g", "column.3": "tin_dry_g", "instrument": text[:100]}
        site.source_file = load_grid(site.draft, by=by, grid="tins", name=f"{text}.csv", data=tins, answers=columns)
        site.submitted = workflow.submit(start(method="water-content", readings=readings), by=by)
        named = {"tins": [tin | {"tin": text} for tin in readings["tins"]]}
        first = self.approve(start(method="water-content", readings=named), text)
        site.approved = self.approve(workflow.reopen(first, by=self.cast.checker, reason=text), text)
        site.approval = site.approved.approval
        series = [{"displacement_mm": step / 100, "load_n": step * (1400 - step) / 4000} for step in range(1001)]
        logged = {"diameter_mm": 38, "height_mm": 76, "readings": series}
        site.logged = self.approve(start(method="unconfined-compression", readings=logged), text)
        ground = {"layers": [{"name": text, "thickness_m": 4, "unit_weight_kn_m3": 18}], "water_table_m": 1}
        site.calculation = sheets.create_calculation(
            by=by,
            project=site.project,
            method="effective-stress",
            readings=ground,
            **worded(Calculation, "title remarks", text),
        )

    def _add_ags_files(self, site, text):
        remark = " ".join(text.split())
        content = files.site(files.on_specimen("LNMC", {"MC": "21", "REM": remark, "LAB": remark})).encode()
        ags.import_at_once(code=site.project.code, name=f"{text}.ags", file=io.BytesIO(content))
        site.external = LabTest.objects.in_project(site.project).get(state="external")
        site.ags_group = AgsGroup.objects.get(project=site.project, name="LNMC")
        site.ags_import = self.preview_ags(site.project, f"{text}.ags", content)

    def _add_documents(self, site, text, client):
        by = self.cast.checker
        draft = partial(reports.create_report, by=by, project=site.project, **worded(Report, "title remarks", text))
        with jobs_run():
            site.report = reports.issue(draft(), by=by, base_url="https://lab.example")
            site.draft_report = draft(tests=[site.submitted.pk])
            site.certificate = reports.request_certificate(site.approved, by=client)

    def preview_ags(self, project, name, content):
        with jobs_run():
            return ags.start_import(by=self.cast.technician, project=project, name=name, file=io.BytesIO(content))

    def approve(self, test, comment="Checked."):
        return workflow.approve(workflow.submit(test, by=self.cast.technician), by=self.cast.checker, comment=comment)

    def address(self, route, **other_ids):
        records = {"newcomer": self.newcomer, "token": self.token, **vars(self.site)}
        ids = {name: record.pk for name, record in records.items()} | other_ids
        return str(route).format(
            **ids,
            password_secret=links.password_link(RequestFactory().get("/"), self.newcomer).split("/")[-2],
            report_secret=self.site.report.token,
            lent_cell="layers.0.unit_weight_kn_m3",
        )

    def sign_everyone_in(self):
        self.sessions, self._tokens = {}, {}
        for name, user in vars(self.cast).items():
            self._client = Client(raise_request_exception=False)
            self._client.force_login(user)
            self.sessions[name] = self._client.cookies["sessionid"].value
            self._tokens[name] = people.create_token(user=user, name="Guards")[1]
        return self

    def ask(self, who, method, address, form=""):
        """Pages are asked with a session and the API with a token. A name that is not in the cast is signed out."""
        self._client.cookies.clear()
        headers = {}
        if who in ROLES and address.startswith("/api/"):
            headers["Authorization"] = f"Token {self._tokens[who]}"
        elif who in ROLES:
            self._client.cookies["sessionid"] = self.sessions[who]
        response = self._client.generic(method, address, form, "application/x-www-form-urlencoded", headers=headers)
        response.body = response.getvalue()
        return response
