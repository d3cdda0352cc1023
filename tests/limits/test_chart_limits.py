"""PDFs and pictures past each limit are refused under a cap on memory and time."""

import io
import struct
import zlib

import pytest
from processes import linux

pytestmark = linux
DIGITIZE = ("digitize", "-o", "table.csv")


def pdf(content="", pages=1, stream=None, filters="/FlateDecode"):
    stream = stream or zlib.compress(content.encode())
    font = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>"
    page = f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 600]/Contents 3 0 R/Resources<</Font<</F{font}>>>>>>"
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count {pages}/Kids[{' '.join(f'{at + 4} 0 R' for at in range(pages))}]>>".encode(),
        b"<</Length %d/Filter%b>>stream\n%b\nendstream" % (len(stream), filters.encode(), stream),
        *[page.encode()] * pages,
    ]
    body = b"".join(b"%d 0 obj\n%b\nendobj\n" % item for item in enumerate(objects, 1))
    return b"%PDF-1.4\n" + body + b"trailer<</Root 1 0 R>>\n%%EOF"


def spaces(mebibytes):
    """A zlib stream of one block over and over. It lacks its end, as PDFium allows."""
    packer = zlib.compressobj()
    first, block = (packer.compress(b" " * (1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    return first + block * (mebibytes - 1)


def packed_index():
    """A file whose table of objects, which is read as it opens, is the stream."""
    stream = spaces(900)
    index = b"<</Type/XRef/Size 2/W[1 2 1]/Root 1 0 R/Length %d/Filter/FlateDecode>>" % len(stream)
    return b"%%PDF-1.5\n1 0 obj\n%bstream\n%b\nendstream\nendobj\nstartxref\n9\n%%%%EOF" % (index, stream)


def text(x, y, words, size=10):
    return f"BT /F {size} Tf {x} {y} Td ({words}) Tj ET\n"


def chart(content):
    """A page with calibrated axes around `content`, which may use 100 to 500 in both directions."""
    ticks = [
        f"{at} 100 m {at} 95 l S 100 {at} m 95 {at} l S\n" + text(at - 5, 82, at // 10) + text(78, at - 3, at // 10)
        for at in range(100, 501, 100)
    ]
    titles = text(270, 65, "Flow [m3/h]") + text(70, 515, "Head [m]")
    return pdf("100 100 400 400 re S\n" + "".join(ticks) + titles + content)


def curves(count):
    return "".join(
        f"110 {y} m 250 {y} 400 {y - 20} 490 {y - 60} c S\n" for y in (490 - 1.3 * at for at in range(count))
    )


def spread(count, columns):
    return ((110 + 380 * (at % columns) / columns, 110 + 380 * at / count) for at in range(count))


def png(side):
    """A picture whose header says that it is this large."""
    from PIL import Image

    Image.new("L", (1, 1)).save(stream := io.BytesIO(), "PNG")
    data = bytearray(stream.getvalue())
    struct.pack_into(">II", data, 16, side, side)
    struct.pack_into(">I", data, 29, zlib.crc32(data[12:29]))
    return bytes(data)


FILES = {
    "pages": (lambda: pdf(pages=501), "pages to read, and the limit is 500"),
    "a compressed index": (packed_index, "unpacks to over 512 MiB"),
    "pixels": (lambda: png(6325), "40,000,000"),
    "pixels, far over": (lambda: png(1_000_000), "40,000,000"),
}
PAGES = {
    "a compressed stream": (lambda: pdf(stream=spaces(4000)), "512 MiB"),
    "one compressed twice": (
        lambda: pdf(stream=zlib.compress(spaces(900)), filters="[/FlateDecode/FlateDecode]"),
        "512 MiB",
    ),
    "objects": (lambda: pdf("1 1 m 2 2 l S\n" * 100_001), "100,000 drawn objects"),
    "points": (lambda: pdf("1 1 m " + "2 3 l 4 1 l " * 200_000 + "S"), "400,000 points"),
    "characters": (lambda: pdf("".join(text(0, y, "x" * 101, 1) for y in range(400))), "40,000 characters"),
    "curves": (lambda: chart(curves(240)), "200 curves"),
    "labels": (
        lambda: chart(curves(1) + "".join(text(x, y, "200 mm", 3) for x, y in spread(700, 12))),
        "600 labels",
    ),
    "pieces": (
        lambda: chart("".join(f"{x:.2f} {y:.2f} m {x + 1:.2f} {y + 1:.2f} l S\n" for x, y in spread(30_100, 170))),
        "30,000 pieces",
    ),
}


def test_bytes(refusal, file):
    assert "the limit is 268,435,456" in refusal(*DIGITIZE, file(pdf(), size=1 << 31))


def test_seconds(refusal, file):
    """With the limit at a millisecond in place of 120 s."""
    impatient = "from pumpsel.importers.charts import limits; limits.SECONDS /= 120_000"
    assert "over 0.001 s, which is the limit" in refusal(*DIGITIZE, file(pdf()), before=impatient)


@pytest.mark.parametrize("case", FILES)
def test_a_file(refusal, file, case):
    content, limit = FILES[case]
    assert limit in refusal(*DIGITIZE, file(content()))


@pytest.mark.parametrize("case", PAGES)
def test_a_page_is_left_unread(refusal, file, case):
    content, limit = PAGES[case]
    assert f"over {limit}" in refusal(*DIGITIZE, file(content()), status=1)
