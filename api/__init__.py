"""Soil slope stability: seepage, finite-element strength reduction and limit equilibrium from one model.

    import slipline

    result = slipline.run(slipline.load("levee.toml"))
    print(result.srf.factor_of_safety, result.cross_check.agree)

The names in `__all__` are the public interface. Each is imported on first use, so that importing this costs nothing.
"""

from typing import TYPE_CHECKING

from .model import hooks as _hooks
from .model.lazy import import_on_use as _import_on_use
from .model.version import __version__

__all__ = [
    "Admissibility", "Answer", "BackAnalysisPair", "BackAnalysisResult", "Barrier", "BeamDiagram", "Bedding",
    "BlockResponse", "BoundaryFlow", "BoundsResult", "Circle", "Comparison", "CrossCheck", "CurvePoint", "DeepSeated",
    "DeformationResult", "Drawdown", "DrawdownResult", "DrawdownStage", "DrawdownStrengths", "DrawdownSurface",
    "Estimate", "EstimatesResult", "Excluded", "ExitGradient", "FactorCurves", "Finding", "FlowNet", "ForceNeeded",
    "HoekBrown", "ImportedModel", "InputError", "Interface", "Layer", "LemResult", "Load", "LoadCase", "LoadCaseResult",
    "LoadStep", "LocalFailure", "Material", "Mechanism", "MeshPass", "MeshSettings", "Model", "NewmarkResult",
    "NoAnswerError", "NoDilation", "NoTension", "Omission", "PartialFactors", "Pile", "Probe", "PseudostaticCurve",
    "REnvelope", "Record", "RecordFile", "RecordSliding", "ReducedStrength", "ReductionFactors", "Region",
    "Reinforcement", "ReliabilityResult", "Requirement", "RunResult", "SavedResult", "Scenario", "ScenarioResult",
    "Search", "Seepage", "SeepageBoundary", "SeepageResult", "Seismic", "SeismicResult", "Shansep", "SliceSettings",
    "SliceTable", "Slide", "SlipSurface", "SliplineError", "SrfResult", "SrfSettings", "StressCheck", "SuiteResult",
    "SupportForce", "Supports", "SupportsResult", "Surface", "SurfaceResult", "SweepResult", "SweepRow", "Swing",
    "TensionCrack", "Trial", "TrialCircles", "Uncertain", "Unsaturated", "Uplift", "UpliftCheck", "Wall", "Water",
    "YieldResult", "__version__", "after_earthquake", "back_analyse", "bounds", "compare", "deformation",
    "estimate_displacement", "hand", "import_model", "limit_equilibrium", "load", "load_result", "model_schema",
    "newmark", "newmark_suite", "pseudostatic_curve", "rapid_drawdown", "read_record", "reliability", "run", "seepage",
    "starter", "strength_reduction", "supports", "sweep", "to_toml", "with_scenario", "yield_coefficient",
]  # fmt: skip

if TYPE_CHECKING:
    from pathlib import Path

    from . import hand
    from .analyses.deformation import deformation
    from .analyses.drawdown import rapid_drawdown
    from .analyses.judging.assumptions import NoDilation, NoTension
    from .analyses.judging.cross_check import CrossCheck
    from .analyses.stability import bounds, limit_equilibrium, seepage, strength_reduction
    from .fem.bounds.result import BoundsResult, StressCheck
    from .fem.deformation.result import CurvePoint, DeformationResult, LoadStep
    from .fem.mechanism import LocalFailure, Mechanism
    from .fem.plastic.trials import Trial
    from .fem.reduction import DeepSeated, MeshPass, SrfResult
    from .fem.seepage import BoundaryFlow, ExitGradient, FlowNet, Probe, SeepageResult, Uplift
    from .formats.importing import ImportedModel, import_model
    from .lem.drawdown.results import DrawdownResult, DrawdownStage, DrawdownStrengths, DrawdownSurface
    from .lem.results import (
        Admissibility,
        FactorCurves,
        LemResult,
        SliceTable,
        SlipSurface,
        SurfaceResult,
        TrialCircles,
    )
    from .model.changes.earthquake_strengths import after_earthquake
    from .model.changes.scenarios import with_scenario
    from .model.errors import InputError, NoAnswerError, SliplineError
    from .model.findings import Finding
    from .model.geometry.triangulation import Triangulation
    from .model.inputs.design import LoadCase, PartialFactors, Scenario
    from .model.inputs.loads import Load, RecordFile, Seismic
    from .model.inputs.materials import Bedding, HoekBrown, Material, ReducedStrength, REnvelope, Shansep
    from .model.inputs.reinforcement import ReductionFactors, Reinforcement
    from .model.inputs.seepage import Barrier, Seepage, SeepageBoundary, Unsaturated
    from .model.inputs.settings import Drawdown, Excluded, MeshSettings, SrfSettings, Supports, Uncertain
    from .model.inputs.structures import Interface, Pile, Wall
    from .model.inputs.surfaces import Circle, Search, SliceSettings, Surface, TensionCrack
    from .model.inputs.tables import Layer, Region
    from .model.inputs.water import Water
    from .model.model import Model
    from .model.model_file.reading import load
    from .model.model_file.schema import model_schema
    from .model.model_file.starters import starter
    from .model.model_file.writing import to_toml
    from .model.requirement import Requirement
    from .model.site.uplift import UpliftCheck
    from .model.structures.forces import BeamDiagram, SupportForce
    from .report.files.result_file import load_result
    from .report.saved import SavedResult
    from .seismic.assessment import RecordSliding, SeismicResult, pseudostatic_curve, yield_coefficient
    from .seismic.blocks import BlockResponse, NewmarkResult, SuiteResult, newmark, newmark_suite
    from .seismic.estimates import Estimate, EstimatesResult, estimate_displacement
    from .seismic.pseudostatic import PseudostaticCurve
    from .seismic.records import Record, read_record
    from .seismic.yield_coefficient import YieldResult
    from .studies.back_analysis.analysis import back_analyse
    from .studies.back_analysis.result import BackAnalysisPair, BackAnalysisResult
    from .studies.reliability import ReliabilityResult, reliability
    from .studies.run.analysis import run
    from .studies.run.answer import Answer
    from .studies.run.omissions import Omission
    from .studies.run.result import LoadCaseResult, RunResult
    from .studies.scenarios.comparison import Comparison, ScenarioResult, compare
    from .studies.supports.analysis import supports
    from .studies.supports.result import ForceNeeded, Slide, SupportsResult
    from .studies.sweep.analysis import sweep
    from .studies.sweep.result import SweepResult, SweepRow, Swing
else:  # hidden from type checkers, which would otherwise accept any misspelt name

    def __getattr__(name: str) -> object:
        return _import_on_use(__name__, name)

    def __dir__() -> list[str]:
        return __all__


def _presenter() -> _hooks.Presenter:
    from .report import presenter

    return presenter


def _read_mesh(path: "Path") -> "Triangulation":
    from .formats.meshes.reading import read_mesh

    return read_mesh(path)


_hooks.presenter, _hooks.read_mesh = _presenter, _read_mesh
