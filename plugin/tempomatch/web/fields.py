"""Which options a request may give. An option that is not named here cannot be set over HTTP.

Left out on purpose: Cypher (`query`, `parameters`), the connection, threads and clusters, and every
option that raises a limit on size.
"""

from collections.abc import Mapping
from copy import copy
from typing import Any

from pydantic import create_model
from pydantic.alias_generators import to_camel

from tempomatch_core.options import Options
from tempomatch_core.options.declaration import OptionSet
from tempomatch_core.options.rules import TABLES

_AS_TABLE = "Give the id of an upload, or a list of objects."


def _group(names: str) -> type[OptionSet]:
    fields: dict[str, Any] = {}
    for name in names.split():
        declared = Options.model_fields[name]
        fields[name] = (declared.annotation, copy(declared))
    return create_model("Fields", __base__=OptionSet, **fields)


_ROWS = "weight place bipartite skip_bad_rows"
LAYOUT = _group(
    "relationship_type label key time_property end_time_property "
    "weight_property request_property length_property"
)
GRAPH = _group(
    f"{' '.join(LAYOUT.model_fields)} capacity_property rest_property max_property {_ROWS}"
)
FILE = _group(
    "source target time end_time duration request length columns time_format delimiter decimal "
    f"encoding sheet radius id coordinates latitude longitude {_ROWS}"
)
LOAD = _group("timezone time_unit resolution origin start end")
WINDOW = _group("timezone time_unit origin start end")
MODEL = _group("resolution gamma delta")
RULES = _group(
    "max_per_pair max_per_vertex max_at_once capacity rest vertex_rules keep_direction prefer "
    "whole_slots availability busy keep keep_run keep_before"
)
SOLVER = _group("algorithm time_limit work_limit gap_limit seed k epsilon")
KERNEL = _group("k restarts share seed")
WRITE = _group("write write_relationship_type")


def request_body(*groups: type[OptionSet], **more: Mapping[str, Any]) -> dict[str, Any]:
    """The OpenAPI description of a JSON object with these options, and `more` fields."""
    properties = {key: dict(schema) for key, schema in more.items()}
    for group in groups:
        for name, schema in group.model_json_schema()["properties"].items():
            ours = ("metavar", "flag", "repeats", "aliases", "may_be_empty", "title")
            properties[group.key_of(name)] = {
                word: value for word, value in schema.items() if word not in ours
            }
            if name in TABLES:
                meaning = schema["description"].partition(" For a graph")[0]
                properties[group.key_of(name)]["description"] = f"{meaning} {_AS_TABLE}"
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    return {"requestBody": {"content": {"application/json": {"schema": schema}}}}


def camel_keys(values: Mapping[str, Any]) -> dict[str, Any]:
    return {to_camel(name): value for name, value in values.items()}
