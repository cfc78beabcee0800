"""Laplace's equation by finite volumes, and what is read from its solution."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from analysis.fitting import Array
from analysis.flow_net.grid import MOST_CELLS, Pile, Weir, grid_lines

FINENESS = 32


@dataclass(frozen=True)
class Seepage:
    """`x` and `depth` are the edges of the cells. `head` has a row for each depth, and is NaN inside the base."""

    weir: Weir
    x: Array
    depth: Array
    head: Array
    # At the cells' corners: the flow that passes beneath, over √(kh·kv) and the head difference.
    stream: Array

    @property
    def shape_factor(self) -> float:
        """Nf / Nd: the discharge over √(kh·kv) and the head difference."""
        return float(self.stream[0, np.searchsorted(self.x, 0)])

    @property
    def exit_gradient_per_m(self) -> float | None:
        """The upward gradient at the downstream face, for each metre of head. None if the face has no depth: it is infinite."""
        if not self.weir.toe_depth_m:
            return None
        return float(self.head[0, np.searchsorted(self.x, self.weir.base_width_m)] / (self.depth[1] / 2))

    def under_base(self) -> tuple[Array, Array]:
        """The edges of the cells under the base, and the head in each."""
        first, last = np.searchsorted(self.x, [0, self.weir.base_width_m])
        return self.x[first : last + 1], self.head[np.searchsorted(self.depth, self.weir.base_depth_m), first:last]

    def around(self, pile: Pile) -> tuple[float, float, float]:
        """The head on a pile's upstream face at the level of the base, at its tip, and on its downstream face."""
        column = np.searchsorted(self.x, pile.x_m)
        top, tip = np.searchsorted(self.depth, [self.weir.base_depth_m, pile.depth_m])
        upstream, downstream = self.head[top, column - 1 : column + 1]
        return float(upstream), float(self.head[tip, column - 1 : column + 1].mean()), float(downstream)

    def head_under_prism(self) -> float:
        """The mean head under Terzaghi's prism, which is as deep as the downstream face and half as wide."""
        weir = self.weir
        widths = np.diff(np.clip(self.x, weir.base_width_m, weir.base_width_m + weir.toe_depth_m / 2))
        return float(np.average(self.head[np.searchsorted(self.depth, weir.toe_depth_m)], weights=widths))

    def coarser(self) -> "Seepage":
        """The solution on every second grid line. The change from it measures the grid's error, generously."""
        return _solve(self.weir, self.x[::2], self.depth[::2])


def solve_seepage(weir: Weir, fineness: int = FINENESS, most_cells: int = MOST_CELLS) -> Seepage:
    """Solve kh·∂²h/∂x² + kv·∂²h/∂z² = 0. Doubling `fineness` halves the cells' sides, until there are `most_cells`."""
    return _solve(weir, *grid_lines(weir, fineness, most_cells))


def centres(edges: Array) -> Array:
    return (edges[1:] + edges[:-1]) / 2


def _solve(weir: Weir, x: Array, depth: Array) -> Seepage:
    width, height = np.diff(x) / weir.stretch, np.diff(depth)[:, None]
    upstream, downstream = x[1:] <= 0, x[:-1] >= weir.base_width_m
    soil = (upstream | downstream) | (depth[:-1, None] >= weir.base_depth_m)

    # The conductance of each face between two cells, and of each face on the bed.
    across = height / centres(width) * (soil[:, 1:] & soil[:, :-1])
    for pile in weir.piles:
        across[depth[1:] <= pile.depth_m, np.searchsorted(x, pile.x_m) - 1] = 0
    down = width / centres(height) * (soil[1:] & soil[:-1])
    bed = np.zeros(soil.shape)
    bed[0] = width / (height[0] / 2) * (upstream | downstream)

    # Narrow panels take less memory than SuperLU's usual ones, and on a matrix this sparse no more time.
    symmetric = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    # A cell inside the base is linked to nothing, and gets the equation h = 0.
    factors = splu(_matrix(across, down, bed + ~soil), panel_size=2, **symmetric)
    head = factors.solve((bed * upstream).ravel()).reshape(soil.shape)

    stream = np.zeros((len(depth), len(x)))
    stream[:-1, 1:-1] = np.cumsum((across * -np.diff(head))[::-1], axis=0)[::-1]
    return Seepage(weir, x, depth, np.where(soil, head, np.nan), stream)


def _matrix(across: Array, down: Array, outward: Array) -> "sparse.csc_array[np.float64]":
    """From the conductances between cells, and from each cell to a fixed head."""
    cell = np.arange(outward.size, dtype=np.int32).reshape(outward.shape)
    faces = np.append(cell[:, :-1], cell[:-1]), np.append(cell[:, 1:], cell[1:])
    links = sparse.coo_array((np.append(across, down), faces), shape=(outward.size, outward.size))
    links = links + links.T
    return (sparse.diags_array(links.sum(axis=1) + outward.ravel()) - links).tocsc()
