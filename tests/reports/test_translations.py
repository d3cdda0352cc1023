"""Every sentence that can reach a chart or a datasheet has its Spanish, with the same fields."""

import ast
import functools
import json
import re
import string
from pathlib import Path

from pumpsel.catalog.pump_types import known_types
from pumpsel.core.text import Text
from pumpsel.reports import labels
from pumpsel.reports.language import translations
from pumpsel.selector.checks import CHECKS

ROOT = Path(__file__).resolve().parents[2]
ENGINE = ("core", "hydraulics", "project", "selector", "pipeline")
WITHOUT_SENTENCES = ("core/text.py", "selector/batch.py", "pipeline/model_copy.py", "reports/language.py")
"""Files none of whose own sentences reach a datasheet."""


def fields(template):
    return sorted((name, spec) for _, name, spec, _ in string.Formatter().parse(template) if name is not None)


def has_words(template):
    return any(re.search("[A-Za-z]", literal) for literal, *_ in string.Formatter().parse(template))


def layout_files():
    """The files of reports/ that charts and datasheets import, directly or not."""
    waiting = [*(ROOT / "reports/datasheet").glob("*.py"), *(ROOT / "reports/charts").rglob("*.py")]
    found = set()
    while waiting:
        if (file := waiting.pop()) in found or not file.is_file() or ROOT / "reports" not in file.parents:
            continue
        found.add(file)
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = file.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                waiting += [base.with_suffix(".py"), *(base / f"{name.name}.py" for name in node.names)]
    return found


def templates_in(source):
    """(line, template) of each `Text(...)` outside an error. The template is None where it cannot be read."""

    def values(node, scope):
        if isinstance(node, ast.Constant):
            return [node.value]
        if isinstance(node, ast.IfExp):
            return values(node.body, scope) + values(node.orelse, scope)
        if isinstance(node, ast.JoinedStr):
            text = "".join(part.value for part in node.values if isinstance(part, ast.Constant))
            return [None] if has_words(text) else []
        if isinstance(node, ast.Name):
            given = [
                each.value
                for each in ast.walk(scope)
                if isinstance(each, ast.Assign) and any(getattr(to, "id", None) == node.id for to in each.targets)
            ]
            return [value for each in given for value in values(each, scope)] or [None]
        return [None]

    def visit(node, scope):
        called = getattr(node.func, "id", None) if isinstance(node, ast.Call) else None
        if isinstance(node, ast.Raise) or called == "InputError":
            return
        if called == "Text":
            yield from ((node.lineno, template) for template in values(node.args[0], scope))
        for child in ast.iter_child_nodes(node):
            yield from visit(child, node if isinstance(node, ast.FunctionDef) else scope)

    tree = ast.parse(source)
    return list(visit(tree, tree))


@functools.cache
def found():
    files = layout_files() | {file for folder in ENGINE for file in (ROOT / folder).rglob("*.py")}
    return [
        (f"{name}:{line}", template)
        for file in sorted(files)
        if (name := file.relative_to(ROOT).as_posix()) not in WITHOUT_SENTENCES
        for line, template in templates_in(file.read_text(encoding="utf-8"))
    ]


def test_the_search_reads_literals_and_variables_and_passes_over_errors():
    source = """
def f(x):
    note = "Two {x}" if x else "Three"
    if x:
        raise InputError("x", Text("An error"))
    return Text("One " "line"), Text(note), Text(f"{{x:{x}}}"), Text(f"Made of {x}"), Text(x)
"""
    assert [template for _, template in templates_in(source)] == ["One line", "Two {x}", "Three", None, None]
    assert ROOT / "reports/blocks/well.py" in layout_files()
    assert ROOT / "reports/blocks/surge.py" in layout_files()


def test_every_template_is_a_literal():
    assert [place for place, template in found() if template is None] == []


def test_every_template_has_its_spanish():
    wanted = dict.fromkeys(template for _, template in found() if template and has_words(template))
    missing = [json.dumps(template, ensure_ascii=False) for template in wanted if template not in translations("es")]
    paste = "\n".join(f'{key} = ""' for key in missing)
    assert not missing, f"Translate these in data/translations/es.toml:\n\n{paste}\n"


def test_no_translation_is_left_over():
    in_use = {template for _, template in found()}
    unused = "\n".join(template for template in translations("es") if template not in in_use)
    assert not unused, f"Remove these from data/translations/es.toml:\n\n{unused}\n"


def test_translations_have_the_fields_of_their_templates():
    spanish = translations("es")
    assert [english for english, said in spanish.items() if not said or fields(said) != fields(english)] == []


def test_every_check_and_type_has_a_word():
    assert [check.name for check in CHECKS if check.label not in translations("es")] == []
    assert [name for name in known_types() if not isinstance(labels.catalog_word(name), Text)] == []
