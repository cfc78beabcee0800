"""The functions, classes and constants that programs may import."""

import ast
from pathlib import Path

PACKAGES = ("analysis", "labtests/charts", "labtests/declaration")
RELEASED = Path(__file__).with_suffix(".txt")


def defined_in(root):
    """Each as `module:name`, with a function's parameters after it."""
    for path in sorted(path for package in PACKAGES for path in (root / package).rglob("*.py")):
        module = ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            yield from (f"{module}:{line}" for line in _lines(node) if not line.startswith("_"))


def _lines(node):
    if isinstance(node, ast.FunctionDef):
        return [" ".join([node.name, *(one.arg for one in (*node.args.args, *node.args.kwonlyargs))])]
    if isinstance(node, ast.ClassDef):
        return [node.name]
    targets = node.targets if isinstance(node, ast.Assign) else [node.target] if isinstance(node, ast.AnnAssign) else []
    names = [one.id for target in targets for one in ast.walk(target) if isinstance(one, ast.Name)]
    return ast.literal_eval(node.value) if names == ["__all__"] else [name for name in names if len(name) > 1]
