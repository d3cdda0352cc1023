"""Answers many questions together, so that the clues which hold weigh most. It is a small integer programme."""

import dataclasses
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from ..limits import Clock, overtime

_INFEASIBLE = 2  # the status by which `milp` says that there is no solution


class Choice(NamedTuple):
    """One answer to one question, such as which axis a curve is on. The answer None is "none"."""

    question: str
    subject: Any
    answer: Any = None


Condition = Sequence[Choice]
"""It holds if any of these choices is made."""


@dataclasses.dataclass(frozen=True)
class Clue:
    """A clue counts if all its conditions hold. One that counts against needs each condition to be of one question."""

    weight: float
    reason: str
    conditions: Sequence[Condition]


class Assignment:
    """Each question gets exactly one of the answers that are offered for it, or None."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._answers: dict[tuple[str, Hashable], dict[Any, int]] = {}
        self._gains: list[float] = []
        self._rows: list[tuple[Mapping[int, float], float, float]] = []
        self._clues: list[Clue] = []
        self._chosen: set[Choice] = set()
        self._best = 0.0

    def offer(self, choice: Choice) -> int:
        """Make a choice possible, and return its variable."""
        answers = self._answers.setdefault(choice[:2], {})
        for answer in (None, choice.answer):
            if answer not in answers:
                answers[answer] = len(self._gains)
                self._gains.append(0.0)
        return answers[choice.answer]

    def offered(self, question: str, subject: Hashable) -> list[Choice]:
        """The choices of a question, but for None."""
        return [Choice(question, subject, answer) for answer in list(self._answers.get((question, subject), ()))[1:]]

    def clue(self, weight: float, reason: str, *conditions: Condition) -> None:
        if not weight or not all(conditions):
            return
        self._clues.append(Clue(weight, reason, conditions))
        sums = [dict.fromkeys(map(self.offer, condition), -1.0) for condition in conditions]
        if len(sums) == 1 and len({choice[:2] for choice in conditions[0]}) == 1:
            for variable in sums[0]:
                self._gains[variable] += weight
            return
        holds = {len(self._gains): 1.0}
        self._gains.append(weight)
        if weight > 0:
            self._rows += [(holds | terms, -np.inf, 0) for terms in sums]
        else:
            self._rows.append((holds | {v: -1.0 for terms in sums for v in terms}, 1 - len(sums), np.inf))

    def at_most_one(self, choices: Iterable[Choice]) -> None:
        self._rows.append((dict.fromkeys(map(self.offer, choices), 1.0), 0, 1))

    def only_if(self, choices: Condition, needed: Condition) -> None:
        """At most one of `choices` is made, and only together with one of `needed`."""
        terms = dict.fromkeys(map(self.offer, choices), 1.0) | dict.fromkeys(map(self.offer, needed), -1.0)
        self._rows.append((terms, -np.inf, 0))

    def solve(self) -> None:
        self._chosen, self._best = self._solved([])

    def answer(self, question: str, subject: Hashable) -> Any:
        return next((choice.answer for choice in self.offered(question, subject) if choice in self._chosen), None)

    def reasons(self, subject: Hashable) -> list[str]:
        """The clues for a subject that hold in the solution, the weightiest first."""
        held = (
            clue
            for clue in sorted(self._clues, key=lambda clue: -clue.weight)
            if clue.weight > 0 and clue.reason and clue.conditions[0][0].subject is subject
            if all(self._chosen.intersection(condition) for condition in clue.conditions)
        )
        return list(dict.fromkeys(clue.reason for clue in held))

    def rivals(self, decisions: Sequence[Condition], margin: float) -> list[Choice]:
        """For each decision that some solution within `margin` of the best does without, that solution's choice.

        A decision is the chosen answer to a question, with the answers that mean the same.
        """
        found: list[Choice] = []
        while decisions:
            kept = {self.offer(choice): 1.0 for decision in decisions for choice in decision}
            near = dict(enumerate(self._gains)), self._best - margin + 1e-6, np.inf
            chosen, _ = self._solved([(kept, 0, len(decisions) - 1), near])
            if not chosen:
                break
            lost = {decision[0][:2] for decision in decisions if not chosen.intersection(decision)}
            found += [choice for choice in chosen if choice[:2] in lost]
            decisions = [decision for decision in decisions if decision[0][:2] not in lost]
        return found

    def _solved(self, more: list[tuple[Mapping[int, float], float, float]]) -> tuple[set[Choice], float]:
        if not self._gains:
            return set(), 0.0
        rows = [*((dict.fromkeys(each.values(), 1.0), 1, 1) for each in self._answers.values()), *self._rows, *more]
        row, column, value = zip(
            *((n, v, x) for n, (terms, _, _) in enumerate(rows) for v, x in terms.items()), strict=True
        )
        matrix = coo_array((value, np.array([row, column], np.int32)), shape=(len(rows), len(self._gains)))
        whole = np.zeros(len(self._gains), dtype=np.int64)
        whole[[variable for answers in self._answers.values() for variable in answers.values()]] = 1
        result = milp(
            -np.array(self._gains),
            constraints=LinearConstraint(matrix, [low for _, low, _ in rows], [high for _, _, high in rows]),
            integrality=whole,
            bounds=Bounds(0, 1),
            options={"time_limit": self._clock.left, "mip_rel_gap": 1.0 if more else 1e-6},  # any rival will do
        )
        if result.status == _INFEASIBLE:
            return set(), 0.0
        if result.status or result.x is None or result.fun is None:
            raise overtime()
        chosen = {
            Choice(*question, answer)
            for question, answers in self._answers.items()
            for answer, variable in answers.items()
            if result.x[variable] > 0.5
        }
        return chosen, -result.fun
