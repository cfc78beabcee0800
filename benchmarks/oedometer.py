"""Every construction on one oedometer curve, beside pySigmaP's call for Casagrande's alone."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from unittest.mock import patch

import matplotlib.pyplot as plt
import pandas as pd
from pysigmap.casagrande import Casagrande
from pysigmap.data import Data

from analysis import preconsolidation
from analysis.compression_curve import branch_line, split_load_path, virgin_line
from benchmarks.constructed import readings_for
from benchmarks.measuring import faster, side_by_side, written
from labtests.charts.svg import render
from labtests.declaration.evaluation import calculate, charts_of
from labtests.methods import all_methods
from tests.processes.installations import Installation

CURVES = 53
METHOD = all_methods()["oedometer"]


@dataclass(frozen=True)
class Curve:
    readings: dict
    initial_void_ratio: float
    stress_kpa: list[float]
    void_ratio: list[float]
    # Made beforehand, so the peer's time leaves out its sorting of the load path and its two indices.
    for_peer: Data


def _curve() -> Curve:
    _, readings = readings_for("oedometer")
    results = calculate(METHOD, "bs", readings).results
    initial, stress, voids = results["initial_void_ratio"], *results["curve"].values()
    table = pd.DataFrame({"stress": [0, *stress], "strain": 0.0, "e": [initial, *voids]})
    table["strain"] = 100 * (initial - table["e"]) / (1 + initial)
    data = Data(table, sigmaV=readings["in_situ_stress_kpa"], reloading=False, secondUnloading=False)
    data.compressionIdx()
    data.recompressionIdx()
    return Curve(readings, initial, stress, voids, data)


def _constructions(curve: Curve) -> None:
    path = split_load_path(curve.stress_kpa, curve.void_ratio)
    virgin = virgin_line(path.envelope)
    branch_line(path.loops[0].unloading)
    preconsolidation.preconsolidation_casagrande(path.envelope, virgin)
    preconsolidation.preconsolidation_pacheco_silva(path.envelope, virgin, curve.initial_void_ratio)
    preconsolidation.preconsolidation_becker(path.envelope, virgin, curve.initial_void_ratio)


def _whole_test(curve: Curve) -> None:
    results = calculate(METHOD, "bs", curve.readings).results
    render(charts_of(METHOD, "bs", curve.readings, results)[0])


def _peer(curve: Curve) -> None:
    plt.close(Casagrande(curve.for_peer).getSigmaP())


def _peer_without_figure(curve: Curve) -> None:
    with patch.object(plt, "figure", side_effect=StopIteration), suppress(StopIteration):
        Casagrande(curve.for_peer).getSigmaP()


def measure(installation: Installation) -> Iterator[str]:
    plt.switch_backend("agg")
    curves = [_curve() for _ in range(CURVES)]
    ours, whole, peer, bare = side_by_side(curves, _constructions, _whole_test, _peer, _peer_without_figure)
    yield faster("Cc, Cs, Casagrande, Pacheco Silva and Becker", ours, peer)
    yield f"pySigmaP's call also builds a figure. Stopped before that, it takes {written(bare)}"
    yield f"Soillab's whole test from its readings, with four increments' cv both ways and the chart: {written(whole)}"
