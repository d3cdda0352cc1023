"""Writes examples/offers.xlsx: the requisition of the rising main, with three made-up offers. Run it from the root."""

import openpyxl

import pumpsel

FILE = "examples/offers.xlsx"
POINTS = ("low", "part", "rated", "high", "end")
SHARED = {"type": "end suction", "material": "cast iron", "max_pressure": 16, "max_temperature": 110}


def curve(flows: list[float], heads: list[float], efficiencies: list[float], npshrs: list[float]) -> dict[str, float]:
    """`heads` starts at shut-off."""
    columns = {"flow": flows, "head": heads[1:], "efficiency": efficiencies, "npshr": npshrs}
    points = {f"{name}.{at}": value for name, each in columns.items() for at, value in zip(POINTS, each, strict=True)}
    return {"head.shut-off": heads[0], **points}


OFFERS = (
    {"vendor": "City Pumps", "price": 6100, "delivery": 4, "manufacturer": "Example", "model": "100-160"}
    | {"speed": 2950, "diameter": 178, "motor": 30, "suction": 125, "discharge": 100}
    | curve([100, 170, 240, 290, 320], [41, 39.4, 36, 30.5, 25.3, 21.6], [52, 72, 78, 75, 69], [4, 6, 10, 14, 17]),
    {"vendor": "North Supply", "price": 8400, "delivery": 10, "manufacturer": "Example", "model": "125-315"}
    | {"speed": 1475, "diameter": 326, "motor": 30, "suction": 150, "discharge": 125}
    | curve(
        [100, 170, 240, 290, 330], [37, 36, 33.9, 30.5, 27.3, 24.3], [54, 74, 82, 80, 74], [1.5, 1.8, 2.4, 3.3, 4.4]
    ),
    {"vendor": "Valley Water", "price": 7300, "delivery": 6, "manufacturer": "Sample", "model": "6x4-13"}
    | {"speed": 1470, "diameter": 330, "motor": 37, "deviations": "Packed gland, not a mechanical seal."}
    | curve(
        [100, 170, 240, 290, 320], [39, 37.7, 35, 30.8, 26.9, 24.2], [54, 72, 76, 72, 66], [1.7, 2.1, 3.1, 4.4, 5.4]
    ),
)


def fill(file: str, *offers: dict[str, object]) -> None:
    """Fills in a form as a vendor would, an offer a column."""
    book = openpyxl.load_workbook(file)
    rows = {row[0].value: row for row in book.active.iter_rows()}
    for column, offer in enumerate(offers, 4):
        for key, value in offer.items():
            rows[key][column].value = value
    book.save(file)


if __name__ == "__main__":
    pumpsel.requisition(pumpsel.Project.load("examples/rising-main.toml"), FILE)
    fill(FILE, *(SHARED | offer for offer in OFFERS))
