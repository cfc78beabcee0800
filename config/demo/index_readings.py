"""What the bench would read in the index and earthworks tests of a model soil."""

import math
from itertools import pairwise
from typing import Any

from analysis.sedimentation import stokes_diameter_mm
from config.demo.equipment import MOULD, TINS_G
from config.demo.ground import TERRACE, Soil

Readings = dict[str, Any]

_SIEVES_MM = (37.5, 20, 14, 10, 6.3, 3.35, 2, 1.18, 0.6, 0.425, 0.3, 0.212, 0.15, 0.063)


def cylinder_mass_g(soil: Soil, diameter_mm: float, height_mm: float) -> float:
    return round(soil.about(soil.bulk_density_g_cm3, 0.003) * math.pi * diameter_mm**2 * height_mm / 4000, 1)


def _tin(soil: Soil, water_content_pct: float, dry_soil_g: float) -> Readings:
    number, dry = soil.next_of(list(TINS_G)), soil.about(dry_soil_g, 0.15)
    tin = TINS_G[number]
    wet = dry * (1 + soil.about(water_content_pct, 0.004) / 100)
    return {"tin": number, "tin_g": tin, "tin_wet_g": round(tin + wet, 2), "tin_dry_g": round(tin + dry, 2)}


def water_content(soil: Soil) -> Readings:
    return {"tins": [_tin(soil, soil.water_content_pct, 60) for _ in range(2)]}


def atterberg(soil: Soil) -> Readings:
    depths = [round(soil.about(depth, 0.02), 1) for depth in (15.8, 18.4, 21.3, 24.1)]
    return {
        "apparatus": "cone-80g",
        "preparation": "natural" if soil.passing_pct(0.425) > 95 else "wet-sieved",
        "liquid_limit_points": [
            {
                "penetration_mm": round(depth - 0.1, 1),
                "second_penetration_mm": round(depth + 0.1, 1),
                **_tin(soil, soil.liquid_limit_pct * (1 + 0.016 * (depth - 20)), 16),
            }
            for depth in depths
        ],
        "plastic_limit_tins": [_tin(soil, soil.plastic_limit_pct, 9) for _ in range(2)],
        "natural_water_content_pct": round(soil.water_content_pct, 1),
        "passing_425um_pct": round(soil.passing_pct(0.425)),
    }


def grading(soil: Soil) -> Readings:
    sizes = [size for size, finer in pairwise((*_SIEVES_MM, 0.01)) if soil.passing_pct(finer) < 100]
    mass = round(soil.about(2500 if sizes[0] > 10 else 200, 0.1), 1)
    passing = [100, *map(soil.passing_pct, sizes)]
    retained = [round(mass * (coarser - finer) / 100, 1) for coarser, finer in pairwise(passing)]
    pan = round(0.002 * mass, 1)
    readings = {
        "dry_mass_g": mass,
        "washed": True,
        "washed_dry_mass_g": round(1.001 * sum(retained) + pan, 1),
        "sieves": [{"size_mm": size, "retained_g": held} for size, held in zip(sizes, retained, strict=True)],
        "pan_g": pan,
    }
    return readings if soil.unit is TERRACE else readings | {"hydrometer": _hydrometer(soil)}


def _hydrometer(soil: Soil) -> Readings:
    gravity, mass, blank, separation = soil.specific_gravity, 40, 4, 0.425

    def reading_at(time_min: float) -> float:
        # The reading sets the bulb's depth, and the depth the size that the reading stands for.
        reading = 25.0
        for _ in range(4):
            size = stokes_diameter_mm(162.95 - 1.64 * reading, time_min, gravity, 20)
            suspended_g = mass * soil.passing_pct(size) / soil.passing_pct(separation)
            reading = blank + suspended_g * (gravity - 1) / (0.6226 * gravity)
        return round(2 * reading) / 2

    return {
        "type": "152H",
        "dry_mass_g": mass,
        "specific_gravity": gravity,
        "separation_sieve_mm": separation,
        "meniscus_correction": 0.5,
        "readings": [
            {"time_min": time, "reading": reading_at(time), "blank_reading": blank, "temperature_c": 20}
            for time in (1, 2, 4, 8, 30, 120, 480, 1440)
        ],
    }


def bulk_density(soil: Soil) -> Readings:
    return {
        "mass_g": cylinder_mass_g(soil, 100, 150),
        "diameter_mm": 100,
        "height_mm": 150,
        "specific_gravity": soil.specific_gravity,
        "tins": [_tin(soil, soil.water_content_pct, 60)],
    }


def specific_gravity(soil: Soil) -> Readings:
    def determination() -> Readings:
        bottle, dry = soil.about(31, 0.04), soil.about(10, 0.05)
        masses = {
            "bottle_g": bottle,
            "bottle_soil_g": bottle + dry,
            "bottle_soil_water_g": bottle + 49.9 + dry * (1 - 1 / soil.about(soil.specific_gravity, 0.002)),
            "bottle_water_g": bottle + 49.9,
        }
        return {name: round(mass, 3) for name, mass in masses.items()} | {"temperature_c": 20}

    return {"apparatus": "density-bottle", "determinations": [determination(), determination()]}


def shrinkage_limit(soil: Soil) -> Readings:
    dry, solids = 22, 1 / soil.specific_gravity
    return {
        "wet_soil_g": round(dry * (1 + soil.liquid_limit_pct / 100), 2),
        "dry_soil_g": dry,
        "wet_volume_cm3": round(dry * (solids + soil.liquid_limit_pct / 100), 2),
        "dry_volume_cm3": round(dry * (solids + 0.6 * soil.plastic_limit_pct / 100), 2),
        "wet_length_mm": 140,
        "dry_length_mm": round(140 * (1 - soil.plasticity_index_pct / 213), 1),
    }


def classification(soil: Soil) -> Readings:
    sizes = (*_SIEVES_MM, 0.02, 0.0063, 0.002)
    return {
        "curve": [{"size_mm": size, "passing_pct": round(soil.passing_pct(size))} for size in sizes],
        "liquid_limit_pct": round(soil.liquid_limit_pct),
        "plastic_limit_pct": round(soil.plastic_limit_pct),
    }


def compaction(soil: Soil) -> Readings:
    def point(wet_of_optimum: float) -> Readings:
        water = soil.optimum_water_content_pct + wet_of_optimum
        dry = soil.max_dry_density_g_cm3 - 0.036 * (math.hypot(wet_of_optimum, 2) - 2)
        return {"mould_soil_g": round(4250 + 1000 * dry * (1 + water / 100)), **_tin(soil, water, 110)}

    return {
        "effort": "light",
        **MOULD,
        "specific_gravity": soil.specific_gravity,
        "points": [point(soil.about(step, 0.1)) for step in (-5, -2.5, 0.3, 2.6, 5)],
    }


def cbr(soil: Soil) -> Readings:
    def face() -> list[Readings]:
        load_at_2_5_mm = soil.about(700, 0.05)
        depths = [step / 2 for step in range(16)]
        return [{"penetration_mm": at, "load_n": round(load_at_2_5_mm * 2.2 * at / (3 + at))} for at in depths]

    water = soil.optimum_water_content_pct + 1.5
    return {
        "preparation": "light",
        "surcharge_kg": 4,
        "mould_g": 6200,
        "mould_volume_cm3": 2305,
        "mould_soil_g": round(6200 + 2305 * 0.985 * soil.max_dry_density_g_cm3 * (1 + water / 100)),
        "tins": [_tin(soil, water, 110)],
        "readings": face(),
        "bottom_readings": face(),
    }


def field_density(soil: Soil) -> Readings:
    return {
        "apparatus": "core-cutter",
        "diameter_mm": 100,
        "height_mm": 130,
        "cutter_g": 985,
        "cutter_soil_g": round(985 + cylinder_mass_g(soil, 100, 130)),
        "tins": [_tin(soil, soil.water_content_pct, 110)],
        "specific_gravity": soil.specific_gravity,
    }


def relative_density(soil: Soil) -> Readings:
    masses = [round(3600 + 2830 * soil.about(0.89 * soil.dry_density_g_cm3, 0.004)) for _ in range(2)]
    return {
        "mould_g": 3600,
        "mould_volume_cm3": 2830,
        "mould_diameter_mm": 152.4,
        "loose": [{"mould_soil_g": mass} for mass in masses],
        "dense": [{"mould_soil_g": mass, "settlement_mm": round(soil.about(29, 0.01), 1)} for mass in masses],
        "dry_density_g_cm3": round(soil.dry_density_g_cm3, 2),
        "specific_gravity": soil.specific_gravity,
    }
