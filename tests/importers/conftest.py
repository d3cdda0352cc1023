import numpy as np
import pytest

import pumpsel
from pumpsel.catalog.records import Quantity
from pumpsel.core.arguments import front_end

SCALES = {Quantity.HEAD: 1, Quantity.EFFICIENCY: 100, Quantity.POWER: 1e-3, Quantity.NPSHR: 1}
SCALES |= {Quantity.INPUT_POWER: 1e-3, Quantity.OVERALL_EFFICIENCY: 100}


class Imported:
    """A dry run's records in the units that tests are written in: m³/h, m, %, kW and mm."""

    def __init__(self, report):
        self.report = report
        self.models = {model.model: model for model in report.records.models}
        self.curves = {}
        points = report.records.points
        for model, speed, stages, diameter, quantity, flow, value in zip(
            *points.keys, points.flow, points.value, strict=True
        ):
            keys = [None if np.isnan(key) else round(float(key), 6) for key in (speed, stages, diameter * 1000)]
            curve = (report.records.models[model].model, Quantity(quantity).name.lower(), *keys)
            point = round(float(flow) * 3600, 6), round(float(value) * SCALES[quantity], 6)
            self.curves.setdefault(curve, []).append(point)

    def curve(self, model, quantity="head", diameter=None):
        (found,) = [points for key, points in self.curves.items() if (*key[:2], key[4]) == (model, quantity, diameter)]
        return found

    @property
    def content(self):
        """All that two files of the same pumps must agree on."""
        facts = {name: (m.manufacturer, m.type, m.material, m.origin, m.attributes) for name, m in self.models.items()}
        return facts, self.curves

    @property
    def notes(self):
        return " ".join(note for file in self.report.files for note in file.notes)

    @property
    def warnings(self):
        return {finding.code: finding.message for finding in self.report.findings if not finding.model}


@pytest.fixture
def read(tmp_path):
    """Reads text, bytes, a dict of sheets or a path as `import --dry-run` does. Keywords are settings."""

    def call(content, name="pumps.csv", **settings):
        file = tmp_path / name
        if isinstance(content, dict):
            import openpyxl

            file, book = file.with_suffix(".xlsx"), openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(file)
        elif isinstance(content, str | bytes):
            file.write_bytes(content.encode() if isinstance(content, str) else content)
        else:
            file = content
        with front_end():
            return Imported(pumpsel.Catalog(tmp_path / "unused.duckdb").import_files(file, settings, dry_run=True))

    return call


@pytest.fixture
def refusal(read):
    def call(*arguments, **settings):
        with pytest.raises(pumpsel.InputError) as caught:
            read(*arguments, **settings)
        return str(caught.value)

    return call
