"""Sparse Cholesky factorisation by CHOLMOD, with the symbolic analysis kept."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from cvxopt import cholmod, matrix, spmatrix
from scipy import sparse

from ...model import Floats

_turn = threading.Lock()


@contextmanager
def _default_options() -> Iterator[None]:
    """The binding reads one global table of options at each call, and under some it passes an indefinite matrix."""
    with _turn:
        callers, cholmod.options = cholmod.options, {}
        try:
            yield
        finally:
            cholmod.options = callers


class Cholesky:
    """Factorisations of symmetric positive definite matrices that share the pattern of `lower`, a lower triangle."""

    def __init__(self, lower: "sparse.csc_array[np.float32]") -> None:
        self.entries = lower.nnz
        self._diagonal = lower.indptr[:-1]
        columns = np.repeat(np.arange(lower.shape[1]), np.diff(lower.indptr))
        # C's int is the one type of index that cvxopt takes on every platform: on Windows, int32 is a C long.
        places = (matrix(indices.astype(np.intc)) for indices in (lower.indices, columns))
        self._matrix = spmatrix(1.0, *places, lower.shape)
        with _default_options():
            self._factor = cholmod.symbolic(self._matrix)
        self._shift = 1e-14

    def factorise(self, entries: Floats) -> None:
        """Factorise the matrix with these entries, in column order. Raises `ArithmeticError` if that cannot be done.

        Rounding can cost a nearly singular matrix its last positive pivot, so the diagonal is raised by as little as
        will do. Newton's method corrects what that spoils, since residuals are computed exactly.
        """
        diagonal = entries[self._diagonal]
        diagonal[diagonal == 0] = 1.0  # an unknown that nothing touches
        while True:
            entries[self._diagonal] = diagonal * (1 + self._shift)
            self._matrix.V = matrix(entries)
            try:
                with _default_options():
                    cholmod.numeric(self._matrix, self._factor)
            except ArithmeticError:
                if self._shift > 1e-7:
                    raise
                self._shift *= 30
            else:
                return

    def solve(self, *sides: Floats) -> Floats:
        """The solution for each right-hand side, as rows."""
        columns = matrix(np.array(sides).T)
        with _default_options():
            cholmod.solve(self._factor, columns)
        return np.asarray(columns).T
