"""Predecessors, whether typed beside each task or as a table of pairs."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from xlplanner.catalogue import inputs as words
from xlplanner.errors import Place
from xlplanner.tables.findings import Findings
from xlplanner.tables.rows import Row


def predecessors(
    rows: Iterable[Row], task: str, before: str, findings: Findings
) -> dict[str, tuple[str, ...]]:
    """Gather the `before` lists of every `task`, which may take many rows. A loop is an error."""
    typed_at: dict[str, dict[str, Place]] = {}
    for row in rows:
        if row[task] is not None:
            earlier = dict.fromkeys(row[before] or (), row.place(before))
            typed_at.setdefault(row[task], {}).update(earlier)
    try:
        TopologicalSorter(typed_at).prepare()
    except CycleError as cycle:
        loop = cycle.args[1]
        findings.error(words.LOOP(loop=" → ".join(loop)), typed_at[loop[-1]][loop[-2]])
    return {name: tuple(earlier) for name, earlier in typed_at.items()}
