"""A harder system never asks for less head, and never draws more flow from the same pump."""

import functools
import math
import random

import pytest
from pytest import approx

import pumpsel
from pumpsel import Project

SEEDS = range(25)
LAMINAR_BELOW = 2040
HARDER = ("tank", "lift", "pressure", "crest", "far_crest", "viscosity", "k", "suction_k", "roughness", "first_length")


def drawn(seed):
    """The figures of a main of two pipes over two crests. Raising any that is in `HARDER` makes it harder."""
    draw = random.Random(seed)
    return {
        "tank": draw.uniform(3, 22),
        "lift": draw.uniform(0.5, 3),
        "pressure": draw.uniform(0.01, 0.5),
        "crest": draw.uniform(5, 30),
        "far_crest": draw.uniform(5, 30),
        "viscosity": 10 ** draw.uniform(0, 2.3),
        "k": draw.uniform(0.5, 15),
        "suction_k": draw.uniform(0.5, 4),
        "roughness": 10 ** draw.uniform(-2, 0),
        "first_length": draw.uniform(5, 50),
        "length": draw.uniform(100, 700),
        "bore": draw.uniform(140, 220),
        "share": draw.uniform(0.1, 0.5),
        "parallel": draw.choice([1, 1, 2]),
    }


def installation(figures):
    f = figures
    wall = {"diameter": f"{f['bore']} mm", "roughness": f"{f['roughness']} mm"}
    crests = [(f["share"], f["crest"]), (0.9, f["far_crest"])]
    return Project.from_dict(
        {
            "duty": {"flow": "100 m3/h"},
            "liquid": {"specific_gravity": 0.95, "viscosity": f"{f['viscosity']} cSt"},
            "pumps": {"parallel": f["parallel"]},
            "suction": {"level": f"{-f['lift']} m", "pipe": [wall | {"length": "5 m", "k": f["suction_k"]}]},
            "discharge": {
                "level": f"{f['tank']} m",
                "pressure": f"{f['pressure']} bar",
                "pipe": [
                    wall | {"length": f"{f['first_length']} m", "per_pump": True},
                    wall | {"length": f"{f['length']} m", "k": f["k"]},
                ],
                "high_point": [
                    {"distance": f"{f['first_length'] + share * f['length']} m", "level": f"{level} m"}
                    for share, level in crests
                ],
            },
        }
    )


def laminar(figures, flow):
    """Whether the shared pipes and a pump's own are laminar. The loss table spreads the jump over 0.4 % of the flow."""
    reynolds = 4 * flow / (math.pi * figures["bore"] / 1000 * figures["viscosity"] * 1e-6)
    return [reynolds / count < LAMINAR_BELOW * edge for count in (1, figures["parallel"]) for edge in (0.995, 1.005)]


@pytest.fixture(scope="module")
def answers(catalog_of, parabola):
    """The duty's head, and the flow of the pump with its full impeller."""
    catalog = catalog_of(parabola(flow=1.3))

    @functools.cache
    def of(**figures):
        assessment = pumpsel.check("P", installation(figures), catalog, diameter="200 mm")
        return assessment.duty.head_m, assessment.pump.flow_m3_s

    return of


@pytest.mark.parametrize("name", HARDER)
def test_raising_it_never_lowers_the_head_or_raises_the_flow(answers, name):
    changed = 0
    for seed in SEEDS:
        easy = drawn(seed)
        hard = easy | {name: easy[name] * (1 + 10 ** random.Random(f"{name}{seed}").uniform(-2, 0))}
        (head, flow), (more_head, less_flow) = answers(**easy), answers(**hard)
        if laminar(easy, 100 / 3600) == laminar(hard, 100 / 3600):
            assert more_head >= head - 1e-9, seed
        if flow and less_flow and (name != "viscosity" or laminar(easy, flow) == laminar(hard, flow)):
            assert less_flow <= flow * (1 + 1e-6), seed
            changed += more_head > head + 1e-9 and less_flow < flow
    assert changed >= len(SEEDS) / 5


def test_the_one_exception_is_a_thicker_liquid_that_turns_the_flow_laminar():
    # At 1 m/s in 100 m of smooth 100 mm pipe: Colebrook's f is 0.0487 at Re 2100, and 64/Re is 0.032 at Re 2000.
    def head(reynolds):
        pipe = {"length": "100 m", "diameter": "100 mm", "roughness": "0 mm"}
        liquid = {"specific_gravity": 1, "viscosity": f"{1e5 / reynolds} cSt"}
        data = {"duty": {"flow": "7.853982 L/s"}, "liquid": liquid, "discharge": {"pipe": [pipe]}}
        return pumpsel.system(Project.from_dict(data)).duty.head_m

    assert [head(2100), head(2000)] == approx([f * 1000 / (2 * 9.80665) for f in (0.0487, 0.032)], rel=0.002)
