"""Whether the march is interpreted or compiled. Loading Numba takes longer than a short record does without it."""

from collections.abc import Callable
from functools import cache
from typing import Any

from ...model import Floats
from . import kernels

Marched = tuple[kernels.State, float, float]


class Engine:
    """Interprets until that has cost about as much as loading the compiled code would, and then loads it."""

    def __init__(self, allowance: float = 200_000) -> None:
        self.allowance = allowance

    def expect(self, steps: float) -> None:
        """Interpret nothing if this many steps, which are to come, would use up the allowance anyway."""
        if steps > self.allowance:
            self.allowance = 0

    def march(
        self, steps: float, time: Floats, ground: Floats, state: kernels.State, table: Floats, *rest: Any
    ) -> Marched:
        """`kernels.march`, which will take about this many steps. `table` holds its slips and its yields."""
        self.expect(steps)
        if self.allowance <= 0:
            return _compiled()(time, ground, state, table[0], table[1], *rest)
        self.allowance -= steps
        # Python's own floats are several times quicker to interpret than NumPy's.
        return kernels.march(time.tolist(), ground.tolist(), state, table[0].tolist(), table[1].tolist(), *rest)


@cache
def _compiled() -> Callable[..., Marched]:
    from numba.extending import register_jitable

    from ...fem.jit import kernel

    for callee in (kernels.yield_at, kernels.stop_time, kernels.swing, kernels.drive, kernels.slide, kernels.stick):
        register_jitable(forceinline=True)(callee)
    return kernel(kernels.march)


ENGINE = Engine()
