"""The bodies of requests. Their fields are the command line's options.

The four classes named `…Question` give their names to schemas in the OpenAPI document, so those names are public.
"""

from typing import Annotated, Any

from fastapi import Depends, Request
from pydantic import BaseModel, ConfigDict, Field, WithJsonSchema

import pumpsel

from ...hydraulics.installation import TrimLaw
from ...selector.ranking import RankBy
from .schemas import project_schema

MOST_PUMPS = 1000
MOST_FLOWS = 1000

Name = Annotated[str, Field(max_length=2100)]
QuantityField = Annotated[str | float, Field(description='Text with a unit, as in "370 mm", or a number in SI (rpm)')]


def _catalog(request: Request) -> pumpsel.Catalog:
    catalog: pumpsel.Catalog = request.app.state.catalog
    return catalog


TheCatalog = Annotated[pumpsel.Catalog, Depends(_catalog)]


class RequestBody(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class SystemQuestion(RequestBody):
    project: Annotated[dict[str, Any], WithJsonSchema(project_schema())]

    def read(self) -> pumpsel.Project:
        """Read the project. It is given no folder, so that it cannot name a file on the server."""
        return pumpsel.Project.from_dict(self.project, folder=None)


class SelectQuestion(SystemQuestion):
    limit: int = Field(default=10, ge=1, le=MOST_PUMPS)
    rank_by: RankBy = "energy"
    manufacturer: Name | None = None
    type: Name | None = None

    def select(self, catalog: pumpsel.Catalog) -> pumpsel.Selection:
        options = self.model_dump(include={"limit", "rank_by", "manufacturer", "type"})
        return pumpsel.select(self.read(), catalog, **options)


class Build(RequestBody):
    model: Name
    diameter: QuantityField | None = None
    speed: QuantityField | None = None
    stages: int | None = Field(default=None, le=10_000)


class CheckQuestion(Build, SystemQuestion):
    trim: bool = Field(default=False, description="Trim the impeller to the duty, as select does")


class CurveQuestion(Build):
    flows: list[QuantityField] = Field(default=[], max_length=MOST_FLOWS, description="Default: the whole curve")
    trim_law: TrimLaw = Field(default="corrected", description="How one published impeller is trimmed")
