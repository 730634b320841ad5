import ast
from collections import defaultdict
from graphlib import TopologicalSorter

from tests.support import PROJECT


def imported(node):
    """What a module imports when it runs, inside its functions too."""
    if isinstance(node, ast.ImportFrom) and node.module.startswith("oefst."):
        yield node.module.split(".")[1]
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imported(child)


def test_imports_run_one_way():
    needs = defaultdict(set)
    for path in (PROJECT / "oefst").rglob("*.py"):
        part = path.relative_to(PROJECT / "oefst").parts[0].removesuffix(".py")
        needs[part] |= set(imported(ast.parse(path.read_text("utf-8")))) - {part}
    order = list(TopologicalSorter(needs).static_order())  # raises for a cycle
    assert order.index("lookup") < order.index("analyser") < order.index("cli")
    assert {part for part in needs if "compiler" in needs[part]} == {"cli", "comparison", "shell"}
