"""Guided passes of bounded dynamic programming, ever wider, for graphs too large to walk."""

import math
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace

import numpy as np

from xlplanner.planners.sequencing.incumbent import Incumbent
from xlplanner.planners.sequencing.search.beam import Beam, Pass
from xlplanner.planners.sequencing.search.guide import Guide
from xlplanner.planners.sequencing.search.swaps import polished
from xlplanner.solving.run import Run

_PULLS = (0.3, 1.0, 0.1, 3.0)
_PULLS_WHEN_PRICED = (0.3, 0.03)  # the earlier plan holds the mix together
_FORESIGHTS = (0, 3, 10, 30)
_LESSONS = 16  # narrow passes that teach the prices
_TRIAL_WORK, _WIDEST_TRIAL = 50_000_000, 64
_GROWTH = 2  # of the width, from round to round
_MOST_SHRINKING = 8  # a last round that is more times narrower is not worth making
_SAFE_SHARE = 0.85  # of the time left, that a round is planned to take
_PATIENCE = 3  # rounds without a gain
_TELLING_WIDTH = 2000  # it says little that a narrower round gains nothing
_GENTLER = 0.35  # the pull of the pass that looks for a proof
_JITTER = 0.02  # on the first prices, which is all that the seed decides
_SECONDS_PER_LOOK = 0.1  # between two reports of progress


class Widening:
    def __init__(self, best: Incumbent, seed: int) -> None:
        self._best, self._costs = best, best.costs
        self._beam, guide = Beam(best.costs, best.floors), Guide.first(best.costs)
        jitter = np.random.default_rng(seed).normal(1, _JITTER, len(guide.prices))
        self._guide = Guide(guide.prices * jitter, guide.pull)
        work = best.costs.problem.units * best.costs.steps.size
        self._width = min(max(1, _TRIAL_WORK // work), _WIDEST_TRIAL)
        self._seconds = 0.0  # that the last pass took

    def learn(self, run: Run) -> None:
        """Narrow passes choose the pull and the foresight, and then teach the prices."""

        def best_of(guides: Iterable[Guide]) -> Guide:
            return min(guides, key=lambda guide: self._try(guide, run)[0])

        is_priced = self._costs.problem.prices_moves
        pulls = _PULLS_WHEN_PRICED if is_priced else _PULLS
        self._guide = best_of(map(self._guide.pulling, pulls))
        if is_priced:
            self._guide = best_of(replace(self._guide, foresight=n) for n in _FORESIGHTS)
        for _ in range(_LESSONS):
            self._learn_from(self._try(self._guide, run)[1])

    def widen(self, run: Run) -> None:
        """Two passes at once: one goes on learning, and one looks only for better or for proof."""
        idle = 0
        with ThreadPoolExecutor(2) as pool:
            while idle < _PATIENCE and not (run.is_over or self._best.is_proven):
                affordable = _SAFE_SHARE * self._width * run.remaining / max(self._seconds, 1e-6)
                width = int(min(self._width * _GROWTH, self._beam.widest, affordable))
                if width < max(1, self._width // _MOST_SHRINKING):
                    return
                cost, began = self._best.cost, run.elapsed
                learner, prover = self._both(pool, width, run)
                self._width, self._seconds = width, run.elapsed - began
                self._take(learner, run)
                self._take(prover, run)
                self._learn_from(learner)
                is_telling = width >= min(_TELLING_WIDTH, self._beam.widest)
                idle = 0 if self._best.cost < cost else idle + is_telling

    def _both(self, pool: ThreadPoolExecutor, width: int, run: Run) -> list[Pass]:
        passes = [
            pool.submit(self._beam.search, width, run, math.inf, self._guide),
            pool.submit(
                self._beam.search, width, run, self._best.cost, self._guide.pulling(_GENTLER)
            ),
        ]
        try:
            while wait(passes, timeout=_SECONDS_PER_LOOK).not_done:
                run.report(self._best.progress)
        except BaseException:
            run.cancel.set()
            raise
        return [one.result() for one in passes]

    def _try(self, guide: Guide, run: Run) -> tuple[float, Pass]:
        if self._best.is_proven or run.is_over:
            return math.inf, Pass(None, 0)
        run.report(self._best.progress)
        began = run.elapsed
        found = self._beam.search(self._width, run, guide=guide)
        self._seconds = max(self._seconds, run.elapsed - began)
        return self._take(found, run), found

    def _take(self, found: Pass, run: Run) -> float:
        self._best.raise_bound(found.bound)
        if found.order is None:
            return math.inf
        cost = self._costs.total(found.order)
        if cost < self._best.cost:
            self._best.offer(polished(self._costs, found.order, run))
        return cost

    def _learn_from(self, found: Pass) -> None:
        if found.order is not None:
            self._guide = self._guide.after(found.order, self._costs)
