"""The model with the strengths that hold during an earthquake, or after it. Every solver then reads them alike."""

from pydantic import BaseModel

from ..model import Model


def during_shaking(model: Model) -> Model:
    """The model in which each material has its `shaking` strength, if it gives one."""
    if not any(soil.shaking for soil in model.materials.values()):
        return model
    return _with(model, materials={name: soil.reduced(soil.shaking) for name, soil in model.materials.items()})


def after_earthquake(model: Model) -> Model:
    """The model at rest again: no kh or kv, and each material's `after_earthquake` strength.

    A material that gives only a `shaking` strength keeps that one.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.

    Returns
    -------
    Model
        A model for any analysis.
    """
    materials = {name: soil.reduced(soil.after_earthquake or soil.shaking) for name, soil in model.materials.items()}
    return _with(model, materials=materials, seismic=type(model.seismic)())


def with_kh(model: Model, kh: float) -> Model:
    """The model under another horizontal coefficient."""
    return _with(model, seismic=model.seismic.model_copy(update={"kh": kh}))


def _with(model: Model, **tables: object) -> Model:
    # The plain copy keeps the section as built, which these tables cannot alter.
    if isinstance(materials := tables.get("materials"), dict):
        tables["materials"] = type(model.materials)(materials)  # type: ignore[call-arg]
    copy = BaseModel.model_copy(model, update=tables)
    vars(copy).pop("warnings", None)
    return copy
