"""Soil slope stability: seepage, finite-element strength reduction and limit equilibrium from one model.

    import slipline

    result = slipline.run(slipline.load("levee.toml"))
    print(result.srf.factor_of_safety, result.cross_check.agree)

The names in `__all__` are the public interface. Each is imported on first use, so that importing this costs nothing.
"""

import importlib
from typing import TYPE_CHECKING

from .model import hooks as _hooks
from .model.version import __version__

__all__ = [
    "Admissibility",
    "BackAnalysisPair",
    "BackAnalysisResult",
    "Barrier",
    "Bedding",
    "BlockResponse",
    "BoundaryFlow",
    "BoundsResult",
    "Circle",
    "Comparison",
    "CrossCheck",
    "CurvePoint",
    "DeformationResult",
    "Drawdown",
    "DrawdownResult",
    "DrawdownStage",
    "DrawdownStrengths",
    "DrawdownSurface",
    "Estimate",
    "EstimatesResult",
    "Excluded",
    "ExitGradient",
    "FactorCurves",
    "FlowNet",
    "HoekBrown",
    "ImportedModel",
    "InputError",
    "Layer",
    "LemResult",
    "Load",
    "LoadStep",
    "Material",
    "Mechanism",
    "MeshPass",
    "MeshSettings",
    "Model",
    "NewmarkResult",
    "NoAnswerError",
    "NoDilation",
    "Omission",
    "PartialFactors",
    "Pile",
    "Probe",
    "PseudostaticCurve",
    "REnvelope",
    "Record",
    "RecordFile",
    "RecordSliding",
    "ReducedStrength",
    "Region",
    "Reinforcement",
    "ReliabilityResult",
    "Requirement",
    "RunResult",
    "SavedResult",
    "Scenario",
    "ScenarioResult",
    "Search",
    "Seepage",
    "SeepageBoundary",
    "SeepageResult",
    "Seismic",
    "SeismicResult",
    "Shansep",
    "SliceSettings",
    "SliceTable",
    "SlipSurface",
    "SliplineError",
    "SrfResult",
    "SrfSettings",
    "StressCheck",
    "SuiteResult",
    "Supports",
    "Surface",
    "SurfaceResult",
    "SweepResult",
    "SweepRow",
    "Swing",
    "TensionCrack",
    "Trial",
    "TrialCircles",
    "Uncertain",
    "Unsaturated",
    "Uplift",
    "Water",
    "YieldResult",
    "__version__",
    "after_earthquake",
    "back_analyse",
    "bounds",
    "compare",
    "deformation",
    "estimate_displacement",
    "hand",
    "import_model",
    "limit_equilibrium",
    "load",
    "load_result",
    "model_schema",
    "newmark",
    "newmark_suite",
    "pseudostatic_curve",
    "rapid_drawdown",
    "read_record",
    "reliability",
    "run",
    "seepage",
    "starter",
    "strength_reduction",
    "sweep",
    "to_toml",
    "with_scenario",
    "yield_coefficient",
]

if TYPE_CHECKING:
    from pathlib import Path

    from . import hand
    from .analyses.deformation import deformation
    from .analyses.drawdown import rapid_drawdown
    from .analyses.stability import bounds, limit_equilibrium, seepage, strength_reduction
    from .fem.bounds.result import BoundsResult, StressCheck
    from .fem.deformation.result import CurvePoint, DeformationResult, LoadStep
    from .fem.plastic.mechanism import Mechanism
    from .fem.plastic.trials import Trial
    from .fem.reduction import MeshPass, SrfResult
    from .fem.seepage import BoundaryFlow, ExitGradient, FlowNet, Probe, SeepageResult, Uplift
    from .formats.importing import ImportedModel, import_model
    from .lem import Admissibility, FactorCurves, LemResult, SliceTable, SlipSurface, SurfaceResult
    from .lem.drawdown.results import DrawdownResult, DrawdownStage, DrawdownStrengths, DrawdownSurface
    from .lem.results import TrialCircles
    from .model.changes.earthquake_strengths import after_earthquake
    from .model.changes.scenarios import with_scenario
    from .model.errors import InputError, NoAnswerError, SliplineError
    from .model.geometry.triangulation import Triangulation
    from .model.inputs.design import PartialFactors, Scenario
    from .model.inputs.loads import Load, Pile, RecordFile, Reinforcement, Seismic
    from .model.inputs.materials import Bedding, HoekBrown, Material, ReducedStrength, REnvelope, Shansep
    from .model.inputs.seepage import Barrier, Seepage, SeepageBoundary, Unsaturated
    from .model.inputs.settings import Drawdown, Excluded, MeshSettings, SrfSettings, Supports, Uncertain
    from .model.inputs.surfaces import Circle, Search, SliceSettings, Surface, TensionCrack
    from .model.inputs.tables import Layer, Region
    from .model.inputs.water import Water
    from .model.model import Model
    from .model.model_file.reading import load
    from .model.model_file.schema import model_schema
    from .model.model_file.starters import starter
    from .model.model_file.writing import to_toml
    from .report.files.result_file import load_result
    from .report.saved import SavedResult
    from .seismic.assessment import RecordSliding, SeismicResult, pseudostatic_curve, yield_coefficient
    from .seismic.blocks import BlockResponse, NewmarkResult, SuiteResult, newmark, newmark_suite
    from .seismic.estimates import Estimate, EstimatesResult, estimate_displacement
    from .seismic.pseudostatic import PseudostaticCurve
    from .seismic.records import Record, read_record
    from .seismic.yield_coefficient import YieldResult
    from .studies.back_analysis.analysis import BackAnalysisPair, BackAnalysisResult, back_analyse
    from .studies.reliability import ReliabilityResult, reliability
    from .studies.run.analysis import Omission, RunResult, run
    from .studies.run.cross_check import CrossCheck
    from .studies.run.dilation import NoDilation
    from .studies.run.verdict import Requirement
    from .studies.scenarios.comparison import Comparison, ScenarioResult, compare
    from .studies.sweep.analysis import sweep
    from .studies.sweep.result import SweepResult, SweepRow, Swing
else:  # hidden from type checkers, which would otherwise accept any misspelt name
    _HOMES = {
        ".fem.bounds.result": ("BoundsResult", "StressCheck"),
        ".fem.deformation.result": ("CurvePoint", "DeformationResult", "LoadStep"),
        ".fem.plastic.mechanism": ("Mechanism",),
        ".fem.plastic.trials": ("Trial",),
        ".fem.reduction": ("MeshPass", "SrfResult"),
        ".fem.seepage": ("BoundaryFlow", "ExitGradient", "FlowNet", "Probe", "SeepageResult", "Uplift"),
        ".lem": ("Admissibility", "FactorCurves", "LemResult", "SliceTable", "SlipSurface", "SurfaceResult"),
        ".lem.drawdown.results": ("DrawdownResult", "DrawdownStage", "DrawdownStrengths", "DrawdownSurface"),
        ".lem.results": ("TrialCircles",),
        ".model.errors": ("InputError", "NoAnswerError", "SliplineError"),
        ".model.inputs.loads": ("Load", "Pile", "RecordFile", "Reinforcement", "Seismic"),
        ".model.inputs.materials": ("Bedding", "HoekBrown", "Material", "ReducedStrength", "REnvelope", "Shansep"),
        ".model.model": ("Model",),
        ".model.inputs.tables": ("Layer", "Region"),
        ".formats.importing": ("ImportedModel", "import_model"),
        ".model.inputs.design": ("PartialFactors", "Scenario"),
        ".model.changes.scenarios": ("with_scenario",),
        ".studies.scenarios.comparison": ("Comparison", "ScenarioResult", "compare"),
        ".model.model_file.schema": ("model_schema",),
        ".model.model_file.starters": ("starter",),
        ".model.model_file.writing": ("to_toml",),
        ".model.model_file.reading": ("load",),
        ".model.inputs.seepage": ("Barrier", "Seepage", "SeepageBoundary", "Unsaturated"),
        ".model.inputs.settings": ("Drawdown", "Excluded", "MeshSettings", "SrfSettings", "Supports", "Uncertain"),
        ".model.inputs.surfaces": ("Circle", "Search", "SliceSettings", "Surface", "TensionCrack"),
        ".model.inputs.water": ("Water",),
        ".seismic.blocks": ("BlockResponse", "NewmarkResult", "SuiteResult", "newmark", "newmark_suite"),
        ".seismic.estimates": ("Estimate", "EstimatesResult", "estimate_displacement"),
        ".seismic.records": ("Record", "read_record"),
        ".report.saved": ("SavedResult",),
        ".report.files.result_file": ("load_result",),
        ".analyses.stability": ("bounds", "limit_equilibrium", "seepage", "strength_reduction"),
        ".studies.run.cross_check": ("CrossCheck",),
        ".analyses.deformation": ("deformation",),
        ".studies.run.dilation": ("NoDilation",),
        ".analyses.drawdown": ("rapid_drawdown",),
        ".seismic.assessment": ("RecordSliding", "SeismicResult", "pseudostatic_curve", "yield_coefficient"),
        ".seismic.yield_coefficient": ("YieldResult",),
        ".seismic.pseudostatic": ("PseudostaticCurve",),
        ".model.changes.earthquake_strengths": ("after_earthquake",),
        ".studies.reliability": ("ReliabilityResult", "reliability"),
        ".studies.run.verdict": ("Requirement",),
        ".studies.back_analysis.analysis": ("BackAnalysisPair", "BackAnalysisResult", "back_analyse"),
        ".studies.sweep.analysis": ("sweep",),
        ".studies.sweep.result": ("SweepResult", "SweepRow", "Swing"),
        ".studies.run.analysis": ("Omission", "RunResult", "run"),
    }

    def __getattr__(name: str) -> object:
        if name == "hand":
            return importlib.import_module(".hand", __name__)
        for home, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(home, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__


def _presenter() -> _hooks.Presenter:
    from .report import presenter

    return presenter


def _read_mesh(path: "Path") -> "Triangulation":
    from .formats.meshes.reading import read_mesh

    return read_mesh(path)


_hooks.presenter, _hooks.read_mesh = _presenter, _read_mesh
