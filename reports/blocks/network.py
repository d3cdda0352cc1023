"""The report of `pipeline epanet`: the file written, and EPANET's flow beside ours."""

from collections.abc import Iterator

from ...core.text import Text
from ...pipeline.model_copy import WrittenNetwork
from ..layout import Block, Column, Facts, Paragraph, Table, warning_blocks
from .pump import point_phrase


def network_blocks(written: WrittenNetwork) -> Iterator[Block]:
    yield Paragraph(
        Text("Wrote {file}, with {pump} as {link}", file=written.file, pump=written.pump, link=written.link)
    )
    yield Facts(
        [
            (Text("Operating point"), point_phrase(written.flow_m3_s, written.head_m)),
            (Text("EPANET, on the copy"), Text("{flow:flow}", flow=written.epanet_flow_m3_s)),
        ]
    )
    yield from warning_blocks(written.warnings)


def network_table(written: WrittenNetwork) -> Table:
    columns = [Column("file"), Column("link"), Column("pump"), Column("flow", "flow"), Column("head", "head")]
    row = (written.file, written.link, written.pump, written.flow_m3_s, written.head_m, written.epanet_flow_m3_s)
    return Table([*columns, Column("epanet_flow", "flow")], [row])
