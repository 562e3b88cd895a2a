Option Explicit
Option Private Module

Private Const TITLE As String = "Pension solvency"

Public Sub PfNewWorkbook(control As IRibbonControl)
    Dim target As Variant
    On Error GoTo failed
    target = Application.GetSaveAsFilename("fund", "With the functions (*.xlsm),*.xlsm,Formulas only (*.xlsx),*.xlsx")
    If VarType(target) = vbBoolean Then Exit Sub
    PfServer().CallUDF "pension_udfs.ribbon", "new_workbook", Array(target)
    Workbooks.Open target
    Exit Sub
failed:
    MsgBox PfReason(Err.Description), vbExclamation, TITLE
End Sub

' Evaluate finds the same PF_WHY as the cell's formula does: the workbook's own, or else the add-in's.
Public Sub PfExplainCell(control As IRibbonControl)
    On Error GoTo failed
    MsgBox ActiveCell.Worksheet.Evaluate("PF_WHY(" & ActiveCell.Address & ")"), vbInformation, TITLE
    Exit Sub
failed:
    MsgBox "Select the cell that shows the error, with macros enabled.", vbExclamation, TITLE
End Sub

Public Sub PfHelp(control As IRibbonControl)
    On Error GoTo failed
    PfServer().CallUDF "pension_udfs.ribbon", "show_help", Array("")
    Exit Sub
failed:
    MsgBox PfReason(Err.Description), vbExclamation, TITLE
End Sub
