from labtests.models.approvals import Approval
from labtests.models.equipment import Calibration, Equipment
from labtests.models.files import ColumnMapping, SourceFile
from labtests.models.series import Series
from labtests.models.sheets import Calculation, LabTest, Sheet, State

__all__ = [
    "Approval",
    "Calculation",
    "Calibration",
    "ColumnMapping",
    "Equipment",
    "LabTest",
    "Series",
    "Sheet",
    "SourceFile",
    "State",
]
