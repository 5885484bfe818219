"""Transactions over Bolt, with the driver's errors put into words."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, ClassVar

import neo4j
from neo4j.exceptions import (
    AuthError,
    DriverError,
    Neo4jError,
    ServiceUnavailable,
    SessionExpired,
)

from tempomatch.store.transaction import Record, Transaction
from tempomatch_core.errors import DatabaseError, InputError, named
from tempomatch_cypher.transaction import DisconnectedError, refusal


@dataclass(frozen=True)
class Bolt:
    """One database of a driver's server, which `address` names in messages.

    Another process can be sent `reopen`, and call it for a connection of its own.
    """

    driver: neo4j.Driver
    database: str | None = None
    address: str = "the driver's address"
    reopen: Callable[[], "Bolt"] | None = None
    owns_transactions: ClassVar[bool] = True

    @contextmanager
    def begin(self, *, write: bool = False) -> Iterator[Transaction]:
        with self._explaining(), self._session(write) as session:
            try:
                transaction = session.begin_transaction()
            except ValueError as unresolved:  # The driver's error for an unknown host name.
                raise ServiceUnavailable(str(unresolved)) from None
            try:
                yield _BoltTransaction(self, transaction)
            except BaseException:
                with suppress(Neo4jError, DriverError):
                    transaction.close()
                raise
            transaction.commit()

    def check(self) -> None:
        """Raise now what the first transaction would raise for want of a connection."""
        with self.begin():
            pass

    def _session(self, write: bool) -> neo4j.Session:
        return self.driver.session(
            database=self.database,
            default_access_mode=neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS,
            # In a cluster, this makes each transaction see what the ones before it wrote.
            bookmark_manager=self.driver.execute_query_bookmark_manager,
            notifications_min_severity="OFF",
            fetch_size=-1,
        )

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except AuthError:
            raise DatabaseError(
                f"Neo4j at {self.address} refused the user name or the password. "
                f"Check {named('user')} and NEO4J_PASSWORD."
            ) from None
        except Neo4jError as error:
            raise refusal(error.code or "", error.message or "") from None
        except (ServiceUnavailable, SessionExpired) as error:
            cause = str(error).partition("\n")[0].rstrip(":. ")
            raise DisconnectedError(
                f"Neo4j does not answer at {self.address} ({cause}). "
                "Check that it is running, "
                f"and that {named('uri')} or NEO4J_URI names its Bolt port."
            ) from None
        except UnicodeEncodeError:
            raise InputError("A name or a password is not valid Unicode text.") from None
        except DriverError as error:
            raise DisconnectedError(f"Cannot use Neo4j at {self.address}: {error}") from None


@dataclass(frozen=True)
class _BoltTransaction:
    bolt: Bolt
    transaction: neo4j.Transaction

    def run(self, statement: str, parameters: Mapping[str, Any] | None = None) -> list[Record]:
        with self.bolt._explaining():
            result = self.transaction.run(statement, dict(parameters or {}))
            if statement.startswith("EXPLAIN"):
                return [{"operators": list(_operators(result.consume().plan or {}))}]
            # Not `result.data()`, which walks through every value of every column.
            return [dict(zip(record.keys(), record, strict=True)) for record in result]


def _operators(plan: Mapping[str, Any]) -> Iterator[str]:
    yield plan.get("operatorType", "").partition("@")[0]
    for child in plan.get("children", ()):
        yield from _operators(child)
