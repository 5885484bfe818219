"""The options for a job that outgrows one machine. Cypher and HTTP do not offer them."""

import sys
from typing import Annotated, Any, Self

from pydantic import field_validator, model_validator

from tempomatch_core.errors import named
from tempomatch_core.options.declaration import Accepts, OptionSet, option


class ClusterOptions(OptionSet):
    """Long streams."""

    scheduler: Annotated[Any, Accepts("str | Client")] = option(
        None,
        "Solve in time slabs on Dask: a scheduler's address, or local for this machine's cores.",
        metavar="ADDRESS",
    )
    slabs: int | None = option(
        None,
        "How many time slabs to cut. Default: enough for about 2 million timed edges in each.",
        metavar="N",
        ge=1,
        le=100_000,
    )
    stage: bool = option(
        False,
        "Write a run that is too large for one transaction in batches, as a job on Dask does. "
        "Queries must then find its pairings through the run's tag.",
    )

    @field_validator("scheduler")
    @classmethod
    def _address_or_client(cls, scheduler: Any) -> Any:
        # Whoever has a client has imported Dask already.
        client = getattr(sys.modules.get("distributed"), "Client", str)
        if not isinstance(scheduler, str | client) or scheduler == "":
            raise ValueError("must be 'local', an address or a dask.distributed.Client")
        return scheduler

    @model_validator(mode="after")
    def _slabs_need_a_scheduler(self) -> Self:
        if self.slabs is not None and self.scheduler is None:
            raise ValueError(
                f"{named('slabs')} is for a job on Dask. "
                f"Give {named('scheduler')} too, or leave it out."
            )
        return self
