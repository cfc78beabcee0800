"""A laboratory's staff, working through the API over real connections."""

import hashlib
import json
import secrets
from contextlib import closing
from http.client import HTTPConnection

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.conftest import TINS
from tests.processes.installations import PATIENCE_S, until


class Script:
    root = "/api/v1/"

    def __init__(self, port, token):
        self.port, self.credentials = port, {"Authorization": f"Token {token}"}

    def send(self, method, route, body=None, headers=None):
        """The status, and the body as JSON if it is that."""
        headers = {**self.credentials, "Content-Type": "application/json", **(headers or {})}
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_S)) as connection:
            connection.request(method, self.root + route, json.dumps(body) if isinstance(body, dict) else body, headers)
            answer = connection.getresponse()
            content = answer.read()
        return answer.status, json.loads(content) if "json" in answer.getheader("Content-Type", "") else content

    def must(self, *request):
        status, body = self.send(*request)
        assert status < 300, body
        return body

    def get(self, route):
        return self.must("GET", route)

    def post(self, route, **body):
        return self.must("POST", route, body)

    def new_project(self):
        return self.post("projects/", code=secrets.token_hex(4), name="Łódź cutting")["id"]

    def new_sample(self, project):
        borehole = self.post("boreholes/", project=project, name=secrets.token_hex(4))["id"]
        return self.post("samples/", borehole=borehole, top_m=1.5)["id"]

    def submitted_test(self, project):
        test = self.post("tests/", sample=self.new_sample(project), method="water-content", readings=TINS)["id"]
        return self.post(f"tests/{test}/submit/")

    def previewed_import(self, project, content):
        form = encode_multipart(BOUNDARY, {"project": project, "file": SimpleUploadedFile("site.ags", content)})
        route = f"ags-imports/{self.must('POST', 'ags-imports/', form, {'Content-Type': MULTIPART_CONTENT})['id']}/"
        self.awaits(route, "previewed")
        return route

    def awaits(self, route, status):
        def reached():
            record = self.get(route)
            assert status == "failed" or record["status"] != "failed", record["error"]
            return record["status"] == status and record

        return until(reached, f"{route} to be {status}", every_s=0.25)

    def finished_report(self, report):
        """Its record, once it has exactly one PDF, which matches its hash."""
        record, pdf = self.awaits(f"reports/{report}/", "done"), self.get(f"reports/{report}/pdf/")
        assert pdf.startswith(b"%PDF")
        assert [volume["sha256"] for volume in record["volumes"]] == [hashlib.sha256(pdf).hexdigest()]
        return record

    def counts(self, project):
        return [len(self.ids(kind, project)) for kind in ("boreholes", "samples", "tests")]

    def ids(self, kind, project):
        ids, route = [], f"{kind}/?project={project}&page_size=500"
        while route:
            page = self.get(route)
            ids += [record["id"] for record in page["results"]]
            route = page["next"] and page["next"].partition("/api/v1/")[2]
        return sorted(ids)


class Page(Script):
    """The requests that a page makes in a signed-in browser."""

    root = ""

    def __init__(self, port, session):
        csrf = secrets.token_hex(16)
        self.port, self.credentials = port, {"Cookie": f"sessionid={session}; csrftoken={csrf}", "X-CSRFToken": csrf}
