"""Runs: what a job wrote under one name, and the node that describes it."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial
from typing import Any, Self

from pydantic.alias_generators import to_camel, to_snake

from tempomatch.store.catalog import there_are
from tempomatch.store.stages import Stage, close_stages, sweep
from tempomatch.store.transaction import Graph, Record, Transaction
from tempomatch.store.turns import claiming, take_turn
from tempomatch_core.errors import DatabaseError, InputError, named
from tempomatch_core.options.tagged import untagged
from tempomatch_core.time.kinds import TimeKind, TimeUnit
from tempomatch_cypher.schema import FIRST_FORMAT, require_known_format
from tempomatch_cypher.statements import statement
from tempomatch_cypher.transaction import Node, commit, fetch

MATCHING = "matching"


@dataclass(frozen=True, kw_only=True)
class Run:
    """The description of a run.

    It owns the relationships of `relationship_types`, and the nodes of `node_label`, whose
    property `run` is its name. `figures` are numbers and text about it, such as `upper_bound`.
    `parameters` are the options that made it, spelled as in Python. `key` is the property that
    names its vertices, and `time_unit` is that of its ticks. The pairings of a staged run
    have its `tag` in place of its name.

    `tables` are the options that are tables, as lists of maps, and are read only on request.
    `columns` are those of weight and request that its pairings have. If it kept pairings, `plan`
    counts how often it has been planned, and those that were placed this time carry that number.
    If it is `bipartite`, its sources and its targets are named apart.
    """

    name: str
    kind: str
    relationship_types: tuple[str, ...]
    key: str
    time_kind: TimeKind
    time_unit: TimeUnit
    figures: dict[str, Any]
    parameters: dict[str, Any]
    node_label: str | None = None
    tag: str | None = None
    tables: dict[str, list[Record]] = field(default_factory=dict, compare=False, repr=False)
    columns: tuple[str, ...] = ()
    plan: int | None = None
    bipartite: bool = False
    format: int = FIRST_FORMAT
    created_at: datetime = field(default_factory=lambda: datetime.now(UTC))

    @classmethod
    def of(cls, node: Record) -> Self:
        """The run that a TempomatchRun node describes."""
        require_known_format(f"The run {node.get('name')!r}", node)
        stored = {to_snake(key): value for key, value in node.items()}
        try:
            return cls(
                name=stored.pop("name"),
                kind=stored.pop("kind"),
                relationship_types=tuple(stored.pop("relationship_types")),
                key=stored.pop("key"),
                time_kind=TimeKind(stored.pop("time_kind")),
                time_unit=stored.pop("time_unit"),
                parameters=json.loads(stored.pop("parameters")),
                node_label=stored.pop("node_label", None),
                tag=stored.pop("tag", None),
                tables=json.loads(stored.pop("tables", None) or "{}"),
                columns=tuple(stored.pop("columns", ())),
                plan=stored.pop("plan", None),
                bipartite=stored.pop("bipartite", False),
                format=stored.pop("format"),
                created_at=datetime.fromisoformat(stored.pop("created_at")),
                figures=stored,
            )
        except (KeyError, TypeError, ValueError) as damage:
            raise InputError(
                f"The TempomatchRun node of {node.get('name')!r} has been changed and cannot be "
                f"read ({damage!r}). Restore it, or delete the node and its relationships."
            ) from None

    @property
    def mark(self) -> str:
        """The property `run` of what it owns."""
        return self.tag or self.name

    def properties(self) -> Record:
        """The properties of its node, with `createdAt` as ISO text."""
        return {to_camel(name): value for name, value in self.summary().items()} | {
            "format": self.format,
            "tables": json.dumps(self.tables) if self.tables else None,
            "parameters": json.dumps(self.parameters),
        }

    def summary(self) -> dict[str, Any]:
        """All of it, flat, as values that JSON can hold."""
        rare: Record = {"tag": self.tag, "columns": list(self.columns), "plan": self.plan}
        rare["bipartite"] = self.bipartite
        return {
            "name": self.name,
            "kind": self.kind,
            **dict(sorted(self.figures.items())),
            "relationship_types": list(self.relationship_types),
            "node_label": self.node_label,
            "key": self.key,
            "time_kind": self.time_kind.value,
            "time_unit": self.time_unit,
            "created_at": self.created_at.isoformat(),
            "parameters": self.parameters,
        } | {name: value for name, value in rare.items() if value}

    def options(self) -> dict[str, Any]:
        """The options that would repeat it, with times and nodes as Python's values."""
        options: dict[str, Any] = untagged(self.parameters | self.tables, Node)
        if self.kind == MATCHING:
            options["write_relationship_type"] = self.relationship_types[0]
        return options


def list_runs(graph: Graph, *, tables: bool = False) -> list[Run]:
    """Every run, in the order of their names."""
    return [Run.of(node) for node in fetch(graph, partial(_nodes, tables=tables))]


def stored_run(transaction: Transaction, name: str, *, tables: bool = False) -> Run | None:
    """The run of this name, if there is one."""
    return next(map(Run.of, _nodes(transaction, name, tables=tables)), None)


def find_run(transaction: Transaction, name: str, *, tables: bool = False) -> Run:
    if run := stored_run(transaction, name, tables=tables):
        return run
    names = [str(node.get("name")) for node in _nodes(transaction)]
    raise InputError(f"There is no run named {name!r}. {there_are('runs', names)}")


def owned_types(transaction: Transaction) -> set[str]:
    """The relationship types that runs were written as."""
    return {name for node in _nodes(transaction) for name in node.get("relationshipTypes", ())}


def require_replaceable(graph: Graph, name: str) -> None:
    """Refuse, before a long job, a name whose run this release cannot replace."""
    fetch(graph, partial(stored_run, name=name))


def write_run(graph: Graph, run: Run, fill: Callable[[Transaction], None]) -> int:
    """Put a run in the place of any of its name, and return how many relationships that had.

    `fill` creates what the run owns. It may be called again if the transaction fails.
    """

    def replace(transaction: Transaction) -> int:
        deleted = put_in_place(transaction, run, can_sweep=graph.owns_transactions)
        fill(transaction)
        return deleted

    with claiming(graph, run.name):
        return commit_run(graph, run, replace)


def commit_run(graph: Graph, run: Run, work: Callable[[Transaction], int]) -> int:
    """In this writer's turn, commit `work` exactly once. It saves the run and counts something."""
    counts: list[int] = []

    def once(transaction: Transaction) -> None:
        take_turn(transaction, run.name)
        stored = stored_run(transaction, run.name)
        # If this very run is there, only the answer to the last attempt's commit was lost.
        if not counts or stored is None or stored.created_at != run.created_at:
            counts.append(work(transaction))

    commit(graph, once)
    with suppress(DatabaseError):  # The run is whole, and the next writer sweeps again.
        sweep(graph, run.name)
    return counts[-1]


def put_in_place(transaction: Transaction, run: Run, *, can_sweep: bool) -> int:
    """Save a run's node in the place of all else of its name, whose relationships are counted."""
    old = stored_run(transaction, run.name)
    deleted = 0 if old is None else _clear(transaction, old, can_sweep=can_sweep)
    if run.tag is None:
        _require_no_lookalikes(transaction, run)
    save(transaction, run)
    return deleted


def save(transaction: Transaction, run: Run) -> None:
    """Write a run's node. Any other write of that name that is under way is given up."""
    close_stages(transaction, run.name)
    transaction.run(statement("runs/save"), {"run": run.properties()})


def drop_run(graph: Graph, name: str) -> tuple[Run, int]:
    """Delete a run and nothing else. Returns it, and how many relationships it had.

    What killed writers of this name have staged goes too, even if there is no such run.
    """
    dropped: list[tuple[Run, int]] = []

    def abandon(transaction: Transaction) -> None:
        take_turn(transaction, name)
        close_stages(transaction, name)

    def drop(transaction: Transaction) -> None:
        take_turn(transaction, name)
        if dropped and stored_run(transaction, name) is None:
            return  # Only the answer to the last attempt's commit was lost.
        run = find_run(transaction, name)
        dropped.append((run, _clear(transaction, run, can_sweep=graph.owns_transactions)))
        transaction.run(statement("runs/delete"), {"run": name})

    with claiming(graph, name):
        commit(graph, abandon)
        sweep(graph, name)
        commit(graph, drop)
        sweep(graph, name)
    return dropped[-1]


def _nodes(
    transaction: Transaction, name: str | None = None, *, tables: bool = False
) -> list[Record]:
    rows = transaction.run(statement("runs/list"), {"name": name, "tables": tables})
    return [row["run"] for row in rows]


def _clear(transaction: Transaction, run: Run, *, can_sweep: bool) -> int:
    """Delete what a run owns, or leave the pairings of a staged one to `sweep`."""
    if run.tag and can_sweep:
        Stage(run.name, run.relationship_types[0], run.tag).record(transaction, is_open=False)
        return _over_relationships(transaction, run, "runs/count_relationships")
    deleted = _over_relationships(transaction, run, "runs/delete_relationships")
    if run.node_label:
        transaction.run(statement("runs/delete_nodes", label=run.node_label), {"run": run.name})
    return deleted


def _require_no_lookalikes(transaction: Transaction, run: Run) -> None:
    """Whatever looks like part of the run now would be deleted with it later."""
    if count := _over_relationships(transaction, run, "runs/count_relationships"):
        raise InputError(
            f"{count:,} {' or '.join(run.relationship_types)} relationships have {run.name!r} as "
            "their property `run`, and no run owns them. Choose another name for the run, "
            f"or another type with {named('write_relationship_type')}."
        )


def _over_relationships(transaction: Transaction, run: Run, path: str) -> int:
    parameters = {"run": run.mark, "pairings": run.kind == MATCHING}
    return sum(
        transaction.run(statement(path, type=name), parameters)[0]["count"]
        for name in run.relationship_types
    )
