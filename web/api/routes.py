"""The public JSON API. Each route answers as the command of its name does with `--format json`."""

from fastapi import APIRouter

import pumpsel

from ..plumbing.replies import Json, Refusal
from .requests import CheckQuestion, CurveQuestion, SelectQuestion, SystemQuestion, TheCatalog
from .schemas import result_model

router = APIRouter(
    prefix="/api",
    responses={
        "4XX": {"model": Refusal, "description": "Bad input (400), a foreign Host or Origin (403), too large (413)"},
        503: {"model": Refusal, "description": "The catalog is in use or cannot be read"},
    },
    generate_unique_id_function=lambda route: route.name,
)


@router.post("/select", response_model=result_model(pumpsel.Selection))
def select(body: SelectQuestion, catalog: TheCatalog) -> Json:
    """The pumps that meet the duty, best first, and the nearest misses. The status is 200 even if none passes."""
    return Json(body.select(catalog).to_dict())


@router.post("/check", response_model=result_model(pumpsel.Assessment))
def check(body: CheckQuestion, catalog: TheCatalog) -> Json:
    """Where one pump runs on the system, with every check. The status is 200 even if a check fails."""
    options = body.model_dump(exclude={"project", "model"})
    return Json(pumpsel.check(body.model, body.read(), catalog, **options).to_dict())


@router.post("/system", response_model=result_model(pumpsel.SystemReport))
def system(body: SystemQuestion) -> Json:
    """The system curve, the loss in each pipe and NPSHa."""
    return Json(pumpsel.system(body.read()).to_dict())


@router.post("/diagnose", response_model=result_model(pumpsel.Diagnosis))
def diagnose(body: SystemQuestion, catalog: TheCatalog) -> Json:
    """Where the project's installed pump runs, what is wrong with it, and what would pay."""
    return Json(pumpsel.diagnose(body.read(), catalog).to_dict())


@router.post("/curve", response_model=result_model(pumpsel.Curve))
def curve(body: CurveQuestion, catalog: TheCatalog) -> Json:
    """A pump's performance on cold water."""
    return Json(pumpsel.curve(body.model, catalog, **body.model_dump(exclude={"model"})).to_dict())


@router.get("/catalog", response_model=result_model(pumpsel.ModelList), name="catalog")
def models(catalog: TheCatalog, manufacturer: str | None = None, type: str | None = None) -> Json:
    """The catalog's models, as `catalog list` gives them."""
    return Json(catalog.models(manufacturer, type).to_dict())
