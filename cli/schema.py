"""`slipline schema`."""

import json

from .job import command
from .new import NewFile, deliver
from .options import AsJson


@command
def schema(file: NewFile = None, as_json: AsJson = False) -> None:
    """Write the JSON Schema of the model file, which gives an editor completion."""
    from ..model.model_file.schema import model_schema

    deliver(json.dumps(model_schema(), indent=1) + "\n", file, as_json)
