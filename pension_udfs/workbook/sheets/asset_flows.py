"""The sheet Asset flows."""

from pension_udfs.inputs.hedges import ASSET_FLOW_COLUMNS
from pension_udfs.standard.fund import BONDS
from pension_udfs.standard.warnings import FLOWS_TOLERANCE, FLOWS_UNLIKE_BONDS
from pension_udfs.workbook.layout.columns import Input, Working, zero_unless
from pension_udfs.workbook.layout.sheet import NUMBER, Layout
from pension_udfs.workbook.layout.tables import add_table, name_with_header
from pension_udfs.workbook.sheets.common import FROM_TODAY, YEAR_ROWS, table_sheet
from pension_udfs.workbook.sheets.discounting import revaluation

_HINTS = {"years": FROM_TODAY, "inflation_linked": "Blank: no.", "holding": "Optional: its name on Holdings."}
_NOMINAL, _LINKED = (f'"{name}"' for name in BONDS)


def add_asset_flows(layout: Layout) -> None:
    note = (
        "Optional: signed cash flows of bonds that stand on Holdings without a duration. They belong to the holding"
        " that they name, or else to the bonds of duration 0, and follow its weight. With no such bonds they act as a"
        " swap."
    )
    sheet = table_sheet(layout, "Asset flows", "Assets entered by cash flows", note, len(ASSET_FLOW_COLUMNS))
    inputs = [
        Input(column.name, column.kind, _HINTS.get(column.name, ""), column.required) for column in ASSET_FLOW_COLUMNS
    ]
    workings = [
        zero_unless("[use]=1", "t", "Years", "[years]"),
        zero_unless("[use]=1", "real", "Inflation-linked", 'IF([inflation_linked]="yes",1,0)', "0"),
        *_owners(),
        *revaluation("[use]*flows_ready=1", "asset_", "[amount]", real=True),
    ]
    has_duration = "SUMPRODUCT(--(holdings_label=[label]),holdings_years)>0"
    rules = [
        ('AND([label]<>"",[rows]=0)', "holding: no holding has this name"),
        ('AND([label]<>"",[named]="")', "holding: must be bonds of one class"),
        (f'IF([label]="",FALSE,{has_duration})', "holding: has a duration too, and would count twice"),
    ]
    sheet.scope = "base"
    add_table(sheet, "assetflows", [*inputs, *workings], YEAR_ROWS, rules, growing=True)
    name_with_header(sheet, "assetflows", "arg_asset_flows")
    sheet.check(
        "The flows have their holdings",
        "AND(s1_own=1,SUM(assetflows_use)>0)",
        "the bonds on S1 replace the holdings, and so cannot go with asset flows; clear one",
    )
    sheet.warn(
        "The flows are worth about as much as their bonds",
        f"AND(COUNT(in_s1_given,in_rate_hedge)=0,ABS(N(s1_owned_zero)-s1_owners)>{FLOWS_TOLERANCE}*s1_owners)",
        FLOWS_UNLIKE_BONDS,
    )


def _owners() -> list[Working]:
    """The class of the bonds that own a flow, which is all that its weight depends on."""
    scale = "SUMIF(mix_class,[named]&[taken],mix_factor)"
    return [
        *_named_owner(),
        *_unnamed_owner(),
        zero_unless("[use]=1", "owned", "Has an owner", 'IF([named]&[taken]="",0,1)', "0"),
        zero_unless("[owned]*ok_base=1", "factor", "Strategic scale", scale, NUMBER),
    ]


def _named_owner() -> list[Working]:
    """The holdings that a flow names own it, if all are bonds of one class."""

    def all_are(kind: str) -> str:
        return f"SUMPRODUCT((holdings_label=[label])*(holdings_kind={kind}))=[rows]"

    their_class = f'IF({all_are(_NOMINAL)},{_NOMINAL},IF({all_are(_LINKED)},{_LINKED},""))'
    return [
        Working("label", "Name read", 'IFERROR(UPPER(TRIM([holding])),"")', "General"),
        zero_unless('[label]<>""', "rows", "Holdings of that name", "SUMPRODUCT(--(holdings_label=[label]))", "0"),
        Working("named", "Their class", their_class, "General", "[rows]>0"),
    ]


def _unnamed_owner() -> list[Working]:
    """The bonds of duration 0 in the flow's own class take it; or else the other class's, if they have no flows."""

    def has_free_bonds(kind: str) -> str:
        return f"SUMIF(holdings_kind,{kind},holdings_free)>0"

    unnamed = 'AND([use]=1,[label]="")'
    other_has_no_flows = 'SUMPRODUCT((assetflows_label="")*assetflows_use*(assetflows_real<>[real]))=0'
    fallback = f'IF(AND({has_free_bonds("[other]")},{other_has_no_flows}),[other],"")'
    return [
        Working("own", "Unnamed: its own class", f"IF([real]=1,{_LINKED},{_NOMINAL})", "General", unnamed),
        Working("other", "The other class", f"IF([real]=1,{_NOMINAL},{_LINKED})", "General", unnamed),
        Working("taken", "Taken by", f"IF({has_free_bonds('[own]')},[own],{fallback})", "General", unnamed),
    ]
