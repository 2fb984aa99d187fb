"""`slipline schema`."""

import json

from .new import NewFile, deliver, refusing
from .options import AsJson


def schema(file: NewFile = None, as_json: AsJson = False) -> None:
    """Write the JSON Schema of the model file, which gives an editor completion."""
    from ..model.model_file.schema import model_schema

    with refusing(as_json):
        deliver(json.dumps(model_schema(), indent=1) + "\n", file, as_json)
