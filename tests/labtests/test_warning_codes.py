import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PACKAGES = ("analysis", "labtests", "exchange", "reports")


def codes_given_in(source):
    for call in (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)):
        name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
        given = call.args[:1] if name == "warn" else []
        if name in ("SheetWarning", "Indeterminate", "__init__"):
            given = [keyword.value for keyword in call.keywords if keyword.arg == "code"]
        for code in given:
            # A code that is only passed on is counted where it is written.
            if not ast.unparse(code).endswith("code"):
                yield ast.literal_eval(code)


def test_the_manual_lists_each_warning_code_in_the_source_once_and_no_other():
    files = [file for package in PACKAGES for file in (ROOT / package).rglob("*.py")]
    in_source = {code for file in files for code in codes_given_in(file.read_text(encoding="utf-8"))}
    manual = (ROOT / "docs" / "warnings.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^\| `(.+?)` \|", manual, re.MULTILINE)) == sorted(in_source)
