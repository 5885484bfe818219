"""Small graphs for the tests of the store, and plain Cypher to look at them."""

from contextlib import contextmanager
from itertools import cycle

import numpy as np
import pandas as pd

from tempomatch.store.bolt import Bolt
from tempomatch_cypher.transaction import LostConnectionError


def cypher(driver, text, **parameters):
    """The rows of a statement, as tuples."""
    return [tuple(record) for record in driver.execute_query(text, parameters).records]


def value(driver, text, **parameters):
    ((found,),) = cypher(driver, text, **parameters)
    return found


def link(driver, *times, type="LINK"):
    """A relationship from the vertex a to the vertex b for each Cypher expression of a time."""
    ends = "MERGE (a:Person {id: 'a'}) MERGE (b:Person {id: 'b'})"
    cypher(driver, ends + "".join(f" CREATE (a)-[:{type} {{time: {time}}}]->(b)" for time in times))


def snapshot(driver):
    """All data and all schema, to show that something changed nothing."""
    return (
        cypher(driver, "MATCH (n) RETURN elementId(n) AS id, labels(n), properties(n) ORDER BY id"),
        cypher(driver, "MATCH ()-[r]->() RETURN elementId(r) AS id, properties(r) ORDER BY id"),
        cypher(driver, "SHOW INDEXES YIELD name RETURN name ORDER BY name"),
    )


def contacts(rows=300, vertices=8, times=40, seed=0):
    """Random rows with loops, repeats and both directions, around time 0."""
    random = np.random.default_rng(seed)
    source, target = random.integers(vertices, size=(2, rows))
    time = random.integers(-times // 2, times // 2, rows)
    return pd.DataFrame({"source": source, "target": target, "time": time})


class Watched:
    """A real database, with `before(statement, parameters)` called ahead of each statement."""

    owns_transactions = True

    def __init__(self, driver, before):
        self.bolt, self.before = Bolt(driver), before

    def begin(self, *, write=False):
        return _WatchedTransaction(self.bolt.begin(write=write), self.before)


class _WatchedTransaction:
    def __init__(self, context, before):
        self.context, self.before = context, before

    def __enter__(self):
        self.transaction = self.context.__enter__()
        return self

    def __exit__(self, *exception):
        return self.context.__exit__(*exception)

    def unknown_names(self, statement, parameters=None):
        return self.transaction.unknown_names(statement, parameters)

    def run(self, statement, parameters=None):
        self.before(statement, parameters)
        return self.transaction.run(statement, parameters)


class LosingAnswers:
    """A real database, whose every other commit takes effect and is then reported as lost."""

    owns_transactions = True

    def __init__(self, driver):
        self.bolt, self.lost = Bolt(driver), 0
        self._loses = cycle([True, False])

    @contextmanager
    def begin(self, *, write=False):
        with self.bolt.begin(write=write) as transaction:
            yield transaction
        if write and next(self._loses):
            self.lost += 1
            raise LostConnectionError("The connection broke during a commit.")


def people(driver, names, **properties):
    """A Person for each name, which is its `id`. Each keyword maps names to values."""
    rows = [{"id": one} | {key: of.get(one) for key, of in properties.items()} for one in names]
    cypher(driver, "UNWIND $rows AS row CREATE (n:Person) SET n = row", rows=rows)


def relate(driver, type, *rows):
    """A relationship for each row of two ids and a Cypher map, between nodes that are there."""
    create = "MATCH (a {{id: {!r}}}), (b {{id: {!r}}}) CREATE (a)-[:{} {}]->(b)"
    parts = (create.format(one, other, type, values) for one, other, values in rows)
    cypher(driver, " ".join(f"CALL () {{ {part} }}" for part in parts))


def listed(frame, *columns):
    """Some columns of a frame, as tuples."""
    return list(frame[["source", "target", *columns]].itertuples(index=False, name=None))
