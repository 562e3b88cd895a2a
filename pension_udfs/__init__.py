"""Pension fund solvency: the worksheet functions as plain Python."""

from pension_udfs.errors import InputError
from pension_udfs.functions.alm import ALM_GRID, ALM_PROJECT, ALM_RECOVERY, ALM_REMEDY, ALM_YEARS
from pension_udfs.functions.capital import (
    PF_EXPLAIN,
    PF_PARAMETER,
    PF_WHY,
    SCR_ALLOCATE,
    SCR_PF,
    SCR_SENSITIVITY,
    SCR_VEV,
)
from pension_udfs.functions.esa import (
    ESA_BUFFER,
    ESA_GRID,
    ESA_INFLATION,
    ESA_LONGEVITY,
    ESA_PROB,
    ESA_QUANTILE,
    ESA_RATIO,
    ESA_SHORTFALL,
)
from pension_udfs.functions.internal import IM_SIMULATE
from pension_udfs.functions.liabilities import PF_CASHFLOWS, PF_CURVE, PF_SURVIVAL, PF_VALUE, SCR_S6_MEMBERS
from pension_udfs.functions.maturity import DB_COST, DB_DEFAULT, DB_LIABILITY, DB_SOLVENCY, DB_SURVIVAL
from pension_udfs.functions.risks import (
    SCR_S1,
    SCR_S1_DURATION,
    SCR_S1_PARALLEL,
    SCR_S2,
    SCR_S3,
    SCR_S4,
    SCR_S5,
    SCR_S6,
    SCR_S6_COHORTS,
    SCR_S10,
)
from pension_udfs.functions.status import MCR_PF, PF_POLICY_RATIO, PF_STATUS
from pension_udfs.functions.steering import PF_INDEXATION, PF_PREMIUM, PF_RECOVERY, PF_RECOVERY_PATH, PF_RETURN_CAP
from pension_udfs.version import __version__

__all__ = [
    "ALM_GRID",
    "ALM_PROJECT",
    "ALM_RECOVERY",
    "ALM_REMEDY",
    "ALM_YEARS",
    "DB_COST",
    "DB_DEFAULT",
    "DB_LIABILITY",
    "DB_SOLVENCY",
    "DB_SURVIVAL",
    "ESA_BUFFER",
    "ESA_GRID",
    "ESA_INFLATION",
    "ESA_LONGEVITY",
    "ESA_PROB",
    "ESA_QUANTILE",
    "ESA_RATIO",
    "ESA_SHORTFALL",
    "IM_SIMULATE",
    "MCR_PF",
    "PF_CASHFLOWS",
    "PF_CURVE",
    "PF_EXPLAIN",
    "PF_INDEXATION",
    "PF_PARAMETER",
    "PF_POLICY_RATIO",
    "PF_PREMIUM",
    "PF_RECOVERY",
    "PF_RECOVERY_PATH",
    "PF_RETURN_CAP",
    "PF_STATUS",
    "PF_SURVIVAL",
    "PF_VALUE",
    "PF_WHY",
    "SCR_ALLOCATE",
    "SCR_PF",
    "SCR_S1",
    "SCR_S1_DURATION",
    "SCR_S1_PARALLEL",
    "SCR_S2",
    "SCR_S3",
    "SCR_S4",
    "SCR_S5",
    "SCR_S6",
    "SCR_S6_COHORTS",
    "SCR_S6_MEMBERS",
    "SCR_S10",
    "SCR_SENSITIVITY",
    "SCR_VEV",
    "InputError",
    "__version__",
]
