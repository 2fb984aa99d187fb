"""Hand checks. Each function needs no model, and gives a `Working`: its answers, and the steps that led to them."""

from .charts import hunter_schuster_chart, janbu_chart, morgenstern_chart, spencer_chart, taylor_chart
from .inclinometers import inclinometer
from .infinite_slopes import infinite_slope
from .moments import circle_moments, time_factor
from .repairs import buttress, crib_wall, pile_row, restraint_force
from .slice_sheet import slices
from .wedges import crack_depth, plane_wedge, sliding_block
from .working import Step, Working

__all__ = [
    "Step", "Working", "buttress", "circle_moments", "crack_depth", "crib_wall", "hunter_schuster_chart",
    "inclinometer", "infinite_slope", "janbu_chart", "morgenstern_chart", "pile_row", "plane_wedge", "restraint_force",
    "slices", "sliding_block", "spencer_chart", "taylor_chart", "time_factor",
]  # fmt: skip
