"""The whole oedometer test: the specimen, each increment, then the compression curve."""

from analysis.compression_curve import split_load_path
from labtests.declaration import Notes
from labtests.methods.oedometer.compression_curve import interpret
from labtests.methods.oedometer.gauge_readings import read_stages
from labtests.methods.oedometer.increments import fill_increments
from labtests.methods.oedometer.readings import OedometerReadings
from labtests.methods.oedometer.results import IncrementResults, OedometerResults, StressCurve
from labtests.methods.oedometer.specimen import final_state, initial_state


def calculate(readings: OedometerReadings, notes: Notes) -> OedometerResults:
    results = OedometerResults(increments=[IncrementResults() for _ in readings.increments])
    stages = read_stages(readings, notes)
    initial_state(readings, stages, results, notes)
    if readings.swelling_pressure_kpa is not None:
        results.swelling_pressure_kpa = readings.swelling_pressure_kpa
        notes.explain("swelling_pressure_kpa", "As measured, with the flooded specimen held at its height.")
    if not stages:
        notes.warn("incomplete", "increments", "No increment has been read yet.")
        return results
    fill_increments(readings, stages, results, notes)
    final_state(readings, results, stages[-1], notes)

    ends = [(stage.increment.stress_kpa, results.increments[stage.index].void_ratio) for stage in stages]
    known = [(stress, void_ratio) for stress, void_ratio in ends if stress is not None and void_ratio is not None]
    if loaded := [point for point in known if point[0] > 0]:
        results.curve = StressCurve(
            stress_kpa=[point[0] for point in loaded], void_ratio=[point[1] for point in loaded]
        )
    # An unfinished increment could be the very one that fixes an index, so nothing is fitted around it.
    if len(known) == len(ends):
        interpret(readings, split_load_path(*zip(*known, strict=True)), results, notes)
    return results
