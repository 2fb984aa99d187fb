"""Commented model files to start from."""

from importlib.resources import files

from ...errors import InputError

KINDS = ("simple", "embankment", "dam")


def starter(kind: str) -> str:
    """The text of a model file: a "simple" slope, an "embankment" on soft clay, or a zoned "dam".

    Parameters
    ----------
    kind
        "simple", "embankment" or "dam".

    Returns
    -------
    str
        TOML, with comments.
    """
    if kind not in KINDS:
        raise InputError(f"starter: expected one of {', '.join(KINDS)}, not {kind!r}")
    return files(__name__).joinpath(f"{kind}.toml").read_text(encoding="utf-8")
