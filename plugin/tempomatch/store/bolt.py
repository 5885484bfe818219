"""Transactions over Bolt, with the driver's errors put into words."""

import logging
import ssl
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from typing import Any, ClassVar
from zoneinfo import ZoneInfo

import neo4j
import pytz
from neo4j.exceptions import (
    AuthError,
    DriverError,
    IncompleteCommit,
    Neo4jError,
    ServiceUnavailable,
    SessionExpired,
)

from tempomatch.store.transaction import Record, Transaction
from tempomatch.store.zones import neo4j_zone
from tempomatch_core.errors import DatabaseError, InputError, named
from tempomatch_cypher.transaction import (
    DisconnectedError,
    LostConnectionError,
    Node,
    refusal,
    unknown_names_in,
)

# `unknown_names` needs Neo4j's warnings, whatever the driver was told. Each major version of the
# driver warns of the other's name for the second setting.
_KINDS = "categories" if neo4j.__version__.startswith("5.") else "classifications"
_WARNINGS_ON: dict[str, Any] = {
    "notifications_min_severity": "WARNING",
    f"notifications_disabled_{_KINDS}": [],
}
_is_ours = ContextVar("is_ours", default=False)


def _is_wanted(record: logging.LogRecord) -> bool:
    """Keep off standard error what the driver logs of our work: it is retried, or put into words.

    Neo4j's warnings about our statements are not for the user's own log either.
    """
    is_logged = (
        record.name != "neo4j.notifications" and logging.getLogger(record.name).hasHandlers()
    )
    return is_logged or not _is_ours.get()


for _logger in ("neo4j.io", "neo4j.notifications", "neo4j.pool"):
    logging.getLogger(_logger).addFilter(_is_wanted)


@dataclass(frozen=True)
class Bolt:
    """One database of a driver's server, which `address` names in messages.

    `connect` makes another driver for the same server, and can be sent to another process.
    Transactions see at least what the `bookmarks` stand for.
    """

    driver: neo4j.Driver
    database: str | None = None
    address: str = "the driver's address"
    connect: Callable[[], "Bolt"] | None = None
    bookmarks: tuple[str, ...] = ()
    owns_transactions: ClassVar[bool] = True

    @property
    def reopen(self) -> Callable[[], "Bolt"] | None:
        """What another process can call for a connection of its own, if there is a way.

        In a cluster that may reach another member, which then waits until it has caught up.
        """
        seen = self.driver.execute_query_bookmark_manager.get_bookmarks()
        return self.connect and partial(_reopened, self.connect, (*self.bookmarks, *seen))

    @contextmanager
    def begin(self, *, write: bool = False) -> Iterator[Transaction]:
        with self._explaining(), self._session(write) as session:
            transaction = _begin(session)
            try:
                yield _BoltTransaction(self, transaction)
            except BaseException:
                with suppress(Neo4jError, DriverError):
                    transaction.close()
                raise
            try:
                transaction.commit()
            except IncompleteCommit:
                if write:  # A reader has all that it came for.
                    raise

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
            bookmarks=neo4j.Bookmarks.from_raw_values(self.bookmarks),
            fetch_size=-1,
            **_WARNINGS_ON,
        )

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        token = _is_ours.set(True)
        try:
            yield
        except Neo4jError as error:
            if isinstance(error, AuthError) and not error.is_retryable():
                raise DatabaseError(
                    f"Neo4j at {self.address} refused the user name or the password. "
                    f"Check {named('user')} and NEO4J_PASSWORD."
                ) from None
            code, message = error.code or "", error.message or ""
            raise refusal(code, message, is_retryable=error.is_retryable()) from None
        except IncompleteCommit:
            raise LostConnectionError(
                f"The connection to Neo4j at {self.address} broke during a commit, which may or "
                "may not have taken effect. Run the same job again."
            ) from None
        except (ServiceUnavailable, SessionExpired) as error:
            raise self._unreachable(error) from None
        except UnicodeEncodeError:
            raise InputError("A name or a password is not valid Unicode text.") from None
        except DriverError as error:
            raise DisconnectedError(f"Cannot use Neo4j at {self.address}: {error}") from None
        finally:
            _is_ours.reset(token)

    def _unreachable(self, error: DriverError) -> DisconnectedError:
        for cause in _causes(error):
            if isinstance(cause, ssl.SSLCertVerificationError):
                return DisconnectedError(
                    f"The certificate of Neo4j at {self.address} is not trusted "
                    f"({cause.verify_message.rstrip('.')}). Use the host name that it was made "
                    "for, and name its authority's file in SSL_CERT_FILE. To accept any "
                    "certificate, write +ssc in place of +s in the URI."
                )
        reason = str(error).partition("\n")[0].rstrip(":. ")
        return LostConnectionError(
            f"Neo4j does not answer at {self.address} ({reason}). Check that it is running, that "
            f"{named('uri')} or NEO4J_URI names its Bolt port, and that the scheme has +s "
            "exactly if the server encrypts."
        )


@dataclass(frozen=True)
class _BoltTransaction:
    bolt: Bolt
    transaction: neo4j.Transaction

    def run(self, statement: str, parameters: Mapping[str, Any] | None = None) -> list[Record]:
        with self._running(statement, parameters) as result:
            if statement.startswith("EXPLAIN"):
                return [{"operators": list(_operators(result.consume().plan or {}))}]
            # Not `result.data()`, which walks through every value of every column.
            return [dict(zip(record.keys(), record, strict=True)) for record in result]

    def unknown_names(
        self, statement: str, parameters: Mapping[str, Any] | None = None
    ) -> list[str]:
        with self._running(f"EXPLAIN {statement}", parameters) as result:
            # Driver 5 warns that `gql_status_objects` is a preview, and 6 deprecates the rest.
            statuses = result.consume().metadata.get("statuses", ())
        return unknown_names_in((one["gql_status"], one["status_description"]) for one in statuses)

    @contextmanager
    def _running(
        self, statement: str, parameters: Mapping[str, Any] | None
    ) -> Iterator[neo4j.Result]:
        with self.bolt._explaining():
            yield self.transaction.run(statement, _sendable(parameters or {}))


def _reopened(connect: Callable[[], Bolt], bookmarks: tuple[str, ...]) -> Bolt:
    return replace(connect(), bookmarks=bookmarks)


def _begin(session: neo4j.Session) -> neo4j.Transaction:
    try:
        return session.begin_transaction()
    except ValueError as unresolved:  # The driver's error for an unknown host name.
        raise ServiceUnavailable(str(unresolved)) from None


def _sendable(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _sendable(inner) for key, inner in value.items()}
    if isinstance(value, list) and not set(map(type, value)) <= {int, float, str}:
        return [_sendable(inner) for inner in value]
    if isinstance(value, datetime) and isinstance(value.tzinfo, ZoneInfo):
        # The driver hands a ZoneInfo a date-time class of its own, which can crash Python.
        try:
            return value.astimezone(pytz.timezone(neo4j_zone(value.tzinfo.key)))
        except pytz.UnknownTimeZoneError:
            return value.astimezone(UTC)
    return value.element_id if isinstance(value, Node) else value


def _causes(error: BaseException) -> Iterator[BaseException]:
    yield error
    members = error.exceptions if isinstance(error, BaseExceptionGroup) else ()
    for cause in (*members, error.__cause__):
        if cause is not None:
            yield from _causes(cause)


def _operators(plan: Mapping[str, Any]) -> Iterator[str]:
    yield plan.get("operatorType", "").partition("@")[0]
    for child in plan.get("children", ()):
        yield from _operators(child)
