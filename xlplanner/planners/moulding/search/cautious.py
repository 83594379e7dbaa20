"""A plan that is sure to keep its stops when crews are few, for a search that has found none.

A crew is held for every stop from the outset. A lot goes before a stop only if one still can be.
"""

import heapq
from collections import deque
from collections.abc import Sequence

from xlplanner.planners.moulding.plan import LineClock, Plan, Sequences, Slot
from xlplanner.planners.moulding.problem import Line, Lot, Problem, Stop
from xlplanner.planners.moulding.rota import Rota, Turn, chain_of


def cautious_plan(problem: Problem, sequences: Sequences) -> Plan | None:
    """Lots keep their line and order. None if the crews could not serve the stops alone."""
    chains = [chain_of(line, line.stops, problem.changeovers.between) for line in sequences]
    rota = Rota(problem.crews or len(chains), chains)
    if rota.miss:
        return None
    lines = [_CautiousLine(problem, line, jobs, rota) for line, jobs in sequences.items()]
    waiting = sorted((line.clock.time, number) for number, line in enumerate(lines))
    while waiting:
        _, number = heapq.heappop(waiting)
        if lines[number].advance():
            heapq.heappush(waiting, (lines[number].clock.time, number))
    running = (Slot(line.running, line, 0.0) for line in problem.lines if line.running)
    return (*running, *(slot for line in lines for slot in line.slots))


class _CautiousLine:
    def __init__(
        self, problem: Problem, line: Line, jobs: Sequence[Lot | Stop], rota: Rota
    ) -> None:
        self._changeovers, self._rota = problem.changeovers, rota
        self._jobs, self._stops = deque(jobs), deque(line.stops)
        self.clock = LineClock(line, problem.changeovers)
        self.slots: list[Slot] = []
        self._latest: dict[Stop, float] = {}
        self._hold_crews_late()

    def _hold_crews_late(self) -> None:
        """So that they are free for the lots that come first."""
        rota, following = self._rota, None
        for stop in reversed(self._stops):
            self._latest[stop] = stop.latest
            if following:
                self._latest[stop] = min(stop.latest, following.begins - stop.duration)
            held = rota.turns[stop]
            rota.release(held)
            later = rota.last_free(self._latest[stop], held.ends - held.begins)
            following = rota.turns[stop] = rota.take(max(held, later))

    def advance(self) -> bool:
        """Run one more job, if any is left."""
        while self._jobs and isinstance(self._jobs[0], Stop) and self._jobs[0] not in self._stops:
            self._jobs.popleft()
        job = self._jobs[0] if self._jobs else None
        if isinstance(job, Lot) and (turn := self._turn_for(job)):
            self._run(self._jobs.popleft(), turn)
        elif self._stops:
            stop = self._stops.popleft()
            self._run(stop, self._rota.turns[stop])
        return job is not None or bool(self._stops)

    def _turn_for(self, lot: Lot) -> Turn | None:
        """None if the next stop has to go first."""
        rota, clock = self._rota, self.clock
        if not self._stops:
            return rota.take(rota.first_free(clock.time, clock.changeover(lot)))
        stop = self._stops[0]
        rota.release(rota.turns[stop])
        turn = rota.take(rota.first_free(clock.time, clock.changeover(lot)))
        minutes = self._changeovers.between(lot.article, stop.article)
        for_stop = rota.last_free(self._latest[stop], minutes)
        fits = turn.ends + clock.line.minutes(lot) <= for_stop.begins
        if fits:
            rota.turns[stop] = for_stop
        else:
            rota.release(turn)
        rota.take(rota.turns[stop])
        return turn if fits else None

    def _run(self, job: Lot | Stop, turn: Turn) -> None:
        start = self.clock.add(job, not_before=turn.ends)
        self.slots.append(Slot(job, self.clock.line, start, turn.begins))
