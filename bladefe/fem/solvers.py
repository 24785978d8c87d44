"""What a factorisation must do; and Intel's PARDISO, which is an extra on x86."""

import weakref
from typing import Literal, Protocol

import numpy as np
from scipy import sparse

from bladefe.arrays import Bools, Floats
from bladefe.errors import PARDISO_CURE, AnalysisError, InputError
from bladefe.fem.assembly import Blocks

Solver = Literal["cholesky", "scipy", "pardiso"]
SINGULAR = "The stiffness matrix is singular: some part of the model is free to move. Check the clamp."
# A pivot that has shrunk by this much is rounding error alone.
LOST_PIVOT = 1e-13


class Factor(Protocol):
    def solve(self, loads: Floats) -> Floats:
        """`loads` has shape (cases, unknowns), and so has the answer, which is zero at the fixed unknowns."""


class Condensing(Protocol):
    """A factor that leaves the last unknowns out, for another method to find."""

    @property
    def fixed(self) -> Bools: ...

    def forward(self, loads: Floats) -> Floats:
        """The first half of a solution."""

    def kept(self, half: Floats) -> Floats:
        """A view of the condensed loads (cases, kept unknowns). Their answers go there for `backward`."""

    def backward(self, half: Floats, /) -> Floats:
        """The solution, shape (cases, unknowns)."""


class Pardiso:
    def __init__(self, matrix: Blocks, fixed: Bools) -> None:
        try:
            from pypardiso import PyPardisoSolver
        except ImportError as error:
            raise InputError(f"mesh.solver: PARDISO cannot be loaded ({error}). {PARDISO_CURE}") from None
        self.free, self.solver = ~fixed, PyPardisoSolver(mtype=2, size_limit_storage=np.inf)
        self.upper = sparse.csr_matrix(sparse.triu(matrix.tocsr()[self.free][:, self.free]))
        weakref.finalize(self, self.solver.free_memory, everything=True)
        try:
            self.solver.factorize(self.upper)
        except Exception as error:
            raise AnalysisError(
                f"PARDISO could not factorise the model ({error}). Check the clamp."
            ) from None

    def solve(self, loads: Floats) -> Floats:
        solution = np.zeros(loads.shape)
        solution[:, self.free] = self.solver.solve(self.upper, loads[:, self.free].T).T
        return solution
