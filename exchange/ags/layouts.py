"""Where each method's values stand in AGS. One table serves both directions.

A name is that of a result, of a reading, or of both, and its ending gives its unit. A heading that the dictionary lacks is
Soillab's own, and an export defines it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from labtests.declaration.method import AnyMethod
from labtests.methods import all_methods


@dataclass(frozen=True)
class Points:
    """The child group with a row for each row of the method's `grid`."""

    group: str
    grid: str
    number: str
    values: Mapping[str, str]


@dataclass(frozen=True)
class Choice:
    """A heading whose codes stand for a reading's options: each option's code, and what the code means."""

    heading: str
    reading: str
    codes: Mapping[str, tuple[str, str]]


@dataclass(frozen=True, eq=False)
class Layout:
    method: str
    # It has a row for each test.
    group: str
    values: Mapping[str, str]
    points: Points | None = None
    choices: tuple[Choice, ...] = ()
    # The parent group, where that holds the test's general details.
    general: str = ""
    # The group with whose row this one's makes a single test.
    joins: str = ""
    # Some laboratories give each stage of the test a row of its own, repeating the results.
    staged: bool = False
    # Codes that every test of the method has, with their meanings.
    fixed: Mapping[str, tuple[str, str]] = field(default_factory=dict)

    @property
    def declaration(self) -> AnyMethod:
        return all_methods()[self.method]

    @property
    def details(self) -> str:
        """The group that has the remarks, the method and the laboratory."""
        return self.general or self.group

    @property
    def laboratory_heading(self) -> str:
        return "IDEN_CONT" if self.group == "IDEN" else f"{self.details}_LAB"


def _of(group: str, **names: str) -> dict[str, str]:
    """Headings without their group's name. One that starts with a digit takes an underscore."""
    return {f"{group}_{ending.lstrip('_')}": name for ending, name in names.items()}


_DENSITIES = {"BDEN": "bulk_density_g_cm3", "DDEN": "dry_density_g_cm3"}
_TRIAXIAL_SPECIMEN = _DENSITIES | {
    "SDIA": "diameter_mm",
    "IMC": "water_content_pct",
    "CELL": "cell_pressure_kpa",
    "DEVF": "deviator_kpa",
    "STRN": "failure_strain_pct",
    "CU": "undrained_strength_kpa",
    "EXCL": "exclusion_reason",
}
_PERMEABILITY = _of(
    "PTST",
    K="k_m_s",
    DIAM="diameter_mm",
    LEN="length_mm",
    DDEN="dry_density_g_cm3",
    VOID="void_ratio",
    TREF="reference_temperature_c",
)
# AGS parts the fractions at 63, 2 and 0.063 mm, whatever the standard. These headings carry another standard's.
OWN_FRACTIONS = _of("GRAG", SVCR="cobbles_pct", SGRV="gravel_pct", SSND="sand_pct", SSLT="silt_pct", SFIN="fines_pct")
AGS_FRACTIONS = _of("GRAG", VCRE="cobbles_pct", GRAV="gravel_pct", SAND="sand_pct", SILT="silt_pct", FINE="fines_pct")

LAYOUTS = (
    Layout("water-content", "LNMC", _of("LNMC", MC="water_content_pct", TEMP="drying_temperature_c")),
    Layout(
        "atterberg",
        "LLPL",
        _of(
            "LLPL",
            LL="liquid_limit_pct",
            PL="plastic_limit_pct",
            PI="plasticity_index_pct",
            _425="passing_425um_pct",
            LLOD="oven_dried_liquid_limit_pct",
        ),
        choices=(
            Choice(
                "LLPL_TYPE",
                "apparatus",
                {"casagrande": ("CASAGRANDE", "Percussion cup")}
                | dict.fromkeys(("cone-80g", "cone-60g"), ("FALL CONE", "Falling cone")),
            ),
            Choice(
                "LLPL_CONE",
                "apparatus",
                {
                    "cone-80g": ("80g/30deg", "Cone of 80 g and 30 degrees"),
                    "cone-60g": ("60g/60deg", "Cone of 60 g and 60 degrees"),
                },
            ),
        ),
    ),
    Layout(
        "grading",
        "GRAG",
        _of(
            "GRAG",
            CLAY="clay_pct",
            UC="uniformity_coefficient",
            CC="curvature_coefficient",
            D10="d10_mm",
            D30="d30_mm",
            D60="d60_mm",
        ),
        Points("GRAT", "sieves", "", _of("GRAT", SIZE="size_mm", PERP="passing_pct")),
    ),
    Layout("bulk-density", "LDEN", _of("LDEN", MC="water_content_pct", **_DENSITIES)),
    Layout("specific-gravity", "LPDN", _of("LPDN", PDEN="particle_density_g_cm3", GS="specific_gravity")),
    Layout(
        "shrinkage-limit",
        "LSLT",
        _of("LSLT", SLIM="shrinkage_limit_pct", SHRA="shrinkage_ratio", MCI="water_content_pct"),
    ),
    Layout("shrinkage-limit", "LLIN", _of("LLIN", LS="linear_shrinkage_pct"), joins="LSLT"),
    Layout(
        "compaction",
        "CMPG",
        _of(
            "CMPG",
            MAXD="max_dry_density_g_cm3",
            MCOP="optimum_water_content_pct",
            PDEN="specific_gravity",
            CMAX="corrected_max_dry_density_g_cm3",
            COPT="corrected_optimum_water_content_pct",
        ),
        Points(
            "CMPT",
            "points",
            "CMPT_TESN",
            _of("CMPT", MC="water_content_pct", DDEN="dry_density_g_cm3", EXCL="exclusion_reason"),
        ),
        choices=(
            Choice(
                "CMPG_TYPE",
                "effort",
                {
                    "light": ("2.5KG", "Light rammer, or standard effort"),
                    "heavy": ("4.5KG", "Heavy rammer, or modified effort"),
                    "other": ("OTHER", "Another effort"),
                },
            ),
        ),
    ),
    Layout(
        "cbr",
        "CBRT",
        _of(
            "CBRT",
            CBR="cbr_pct",
            TOP="cbr_top_pct",
            BASE="cbr_bottom_pct",
            IMC="water_content_pct",
            MCT="top_water_content_pct",
            MCBT="bottom_water_content_pct",
            SWLP="swell_pct",
            **_DENSITIES,
        ),
        general="CBRG",
    ),
    Layout(
        "field-density",
        "IDEN",
        _of(
            "IDEN",
            IDEN="bulk_density_g_cm3",
            MC="water_content_pct",
            DDEN="dry_density_g_cm3",
            RELC="relative_compaction_pct",
        ),
        choices=(
            Choice(
                "IDEN_TYPE",
                "apparatus",
                {"sand-replacement": ("SAND", "Hole filled with sand"), "core-cutter": ("CORE", "Driven cutter")},
            ),
        ),
    ),
    Layout(
        "relative-density",
        "RELD",
        _of("RELD", DMAX="max_dry_density_g_cm3", DMIN="min_dry_density_g_cm3", DIND="density_index_pct"),
    ),
    Layout(
        "oedometer",
        "CONG",
        _of(
            "CONG",
            SDIA="diameter_mm",
            HIGT="height_mm",
            MCI="initial_water_content_pct",
            MCF="final_water_content_pct",
            PDEN="specific_gravity",
            SATR="initial_saturation_pct",
            SPRS="swelling_pressure_kpa",
            IVR="initial_void_ratio",
            CC="compression_index",
            CS="swelling_index",
            CR="recompression_index",
            PCCA="preconsolidation_casagrande_kpa",
            PCPS="preconsolidation_pacheco_silva_kpa",
            PCBE="preconsolidation_becker_kpa",
            **_DENSITIES,
        ),
        Points(
            "CONS",
            "increments",
            "CONS_INCN",
            _of(
                "CONS",
                INCF="stress_kpa",
                INCE="void_ratio",
                INMV="mv_m2_mn",
                INSC="secondary_compression_strain",
                CVRT="cv_root_m2_yr",
                CVLG="cv_log_m2_yr",
            ),
        ),
        fixed={"CONG_TYPE": ("OEDOMETER", "Loaded in increments, in an oedometer")},
    ),
    Layout(
        "direct-shear",
        "SHBG",
        _of(
            "SHBG",
            PCOH="cohesion_kpa",
            PHI="friction_angle_deg",
            RCOH="residual_cohesion_kpa",
            RPHI="residual_friction_angle_deg",
        ),
        Points(
            "SHBT",
            "specimens",
            "SHBT_TESN",
            _of(
                "SHBT",
                NORM="normal_stress_kpa",
                PEAK="peak_shear_kpa",
                RES="residual_shear_kpa",
                PDIS="peak_displacement_mm",
                RDIS="residual_displacement_mm",
                IVR="void_ratio",
                MCI="water_content_pct",
                HGT="height_mm",
                PVST="failure_normal_kpa",
                RVST="residual_normal_kpa",
                EXCL="exclusion_reason",
                **_DENSITIES,
            ),
        ),
        staged=True,
    ),
    Layout(
        "triaxial",
        "TRIG",
        _of("TRIG", CU="undrained_strength_kpa", COH="cohesion_kpa", PHI="friction_angle_deg"),
        Points("TRIT", "specimens", "TRIT_TESN", _of("TRIT", SLEN="height_mm", **_TRIAXIAL_SPECIMEN)),
    ),
    Layout(
        "triaxial",
        "TREG",
        _of(
            "TREG",
            COH="effective_cohesion_kpa",
            PHI="effective_friction_angle_deg",
            TCOH="cohesion_kpa",
            TPHI="friction_angle_deg",
        ),
        Points(
            "TRET",
            "specimens",
            "TRET_TESN",
            _of(
                "TRET",
                LEN="height_mm",
                CONP="consolidation_pressure_kpa",
                PWPI="back_pressure_kpa",
                PWPF="pore_pressure_kpa",
                STV="volumetric_strain_pct",
                BVAL="skempton_b",
                IVR="void_ratio",
                E50="secant_modulus_mpa",
                **_TRIAXIAL_SPECIMEN,
            ),
        ),
        staged=True,
    ),
    Layout(
        "unconfined-compression",
        "LUCT",
        _of(
            "LUCT",
            DIA="diameter_mm",
            SLEN="height_mm",
            IWC="water_content_pct",
            UCS="unconfined_strength_kpa",
            STRA="failure_strain_pct",
            CU="undrained_strength_kpa",
            RUCS="remoulded_strength_kpa",
            SENS="sensitivity",
            **_DENSITIES,
        ),
    ),
    Layout(
        "vane",
        "LVAN",
        _of(
            "LVAN",
            VNPK="undrained_strength_kpa",
            VNRM="remoulded_strength_kpa",
            MC="water_content_pct",
            SIZE="diameter_mm",
            VLEN="height_mm",
            SENS="sensitivity",
        ),
    ),
    Layout("constant-head", "PTST", _PERMEABILITY, fixed={"PTST_TYPE": ("CONSTANT HEAD", "Under a steady head")}),
    Layout("falling-head", "PTST", _PERMEABILITY, fixed={"PTST_TYPE": ("FALLING HEAD", "Under a head that falls")}),
)
METHODS = list(dict.fromkeys(one.method for one in LAYOUTS))
# Every other test method, and why an export leaves it out.
WITHOUT_LAYOUT = {
    "classification": "AGS has no group for a soil's class. The grading and limits that decide it have their own.",
}

# The meanings of the codes that an export can give.
CODES = {
    **{(heading, code): meaning for one in LAYOUTS for heading, (code, meaning) in one.fixed.items()},
    **{(c.heading, code): meaning for one in LAYOUTS for c in one.choices for code, meaning in c.codes.values()},
    **{
        (heading, f"{code}{mark}"): f"{meaning}{stages}"
        for heading, code, meaning in (
            ("TRIG_TYPE", "UU", "Not consolidated, and sheared undrained"),
            ("TREG_TYPE", "CU", "Consolidated, and sheared undrained"),
            ("TREG_TYPE", "CD", "Consolidated, and sheared drained"),
        )
        for mark, stages in (("", ""), ("M", ", in stages"))
    },
    ("GRAT_TYPE", "WS"): "Sieved after washing",
    ("GRAT_TYPE", "DS"): "Sieved dry",
    ("GRAT_TYPE", "HY"): "By hydrometer",
    ("GRAT_TYPE", "PP"): "By pipette",
    ("SAMP_TYPE", "B"): "Bulk",
    ("SAMP_TYPE", "D"): "Disturbed",
    ("SAMP_TYPE", "U"): "Undisturbed",
    ("LOCA_TYPE", "CP"): "Bored by cable percussion",
    ("LOCA_TYPE", "RC"): "Rotary core",
    ("LOCA_TYPE", "TP"): "Pit",
}
