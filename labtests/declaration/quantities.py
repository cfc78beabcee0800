"""What a result is, whichever method found it. Plots, checks across tests and offers ask for these, and name no method."""

from enum import Enum, auto


class Quantity(Enum):
    """A result that is tagged with one of these has the unit of every other that is."""

    # As received, from a test that is made to find it.
    WATER_CONTENT = auto()
    # As received, of a specimen that was taken for another test.
    SPECIMEN_WATER_CONTENT = auto()
    # Of the soil as it lay in the ground.
    BULK_DENSITY = auto()
    # Of a specimen that is often remoulded, so that it says nothing of the ground.
    PREPARED_BULK_DENSITY = auto()
    DRY_DENSITY = auto()
    FIELD_DRY_DENSITY = auto()
    UNIT_WEIGHT = auto()
    VOID_RATIO = auto()
    SPECIFIC_GRAVITY = auto()
    PARTICLE_DENSITY = auto()

    LIQUID_LIMIT = auto()
    OVEN_DRIED_LIQUID_LIMIT = auto()
    PLASTIC_LIMIT = auto()
    PLASTICITY_INDEX = auto()
    NON_PLASTIC = auto()
    # The share that passed 425 µm as the soil was prepared for its limits.
    SHARE_TESTED_FOR_LIMITS = auto()

    # Fractions, parted at the sizes of the test's standard.
    COBBLES = auto()
    GRAVEL = auto()
    SAND = auto()
    FINES = auto()
    CLAY = auto()
    PASSING_425UM = auto()
    D10 = auto()
    D15 = auto()
    D60 = auto()
    D85 = auto()
    UNIFORMITY_COEFFICIENT = auto()
    CURVATURE_COEFFICIENT = auto()

    MAX_DRY_DENSITY = auto()
    OPTIMUM_WATER_CONTENT = auto()

    COMPRESSION_INDEX = auto()
    RECOMPRESSION_INDEX = auto()
    SWELLING_INDEX = auto()
    PRECONSOLIDATION_PRESSURE = auto()
    OVERCONSOLIDATION_RATIO = auto()
    VOLUME_COMPRESSIBILITY = auto()
    CONSOLIDATION_COEFFICIENT = auto()
    PERMEABILITY = auto()

    UNDRAINED_STRENGTH = auto()
    EFFECTIVE_COHESION = auto()
    EFFECTIVE_FRICTION_ANGLE = auto()

    # A method gives these as `traces`, for the plots of a whole site.
    GRADING_CURVE = auto()  # size_mm and passing_pct
    COMPACTION_CURVE = auto()  # water_content_pct and dry_density_g_cm3
    COMPRESSION_CURVE = auto()  # stress_kpa and void_ratio
    TRIAXIAL_FAILURES = auto()  # s′ and t, in kPa
    SHEAR_BOX_FAILURES = auto()  # σ and τ, in kPa
