Option Explicit

' Excel refuses to describe the functions of a hidden workbook, so an add-in shows itself for a moment.
Private Sub Workbook_Open()
    Dim hidden As Boolean
    On Error Resume Next
    hidden = ThisWorkbook.IsAddin
    Application.ScreenUpdating = False
    If hidden Then ThisWorkbook.IsAddin = False
    PfDescribeFunctions
    If hidden Then ThisWorkbook.IsAddin = True
    Application.ScreenUpdating = True
    ThisWorkbook.Saved = True
End Sub
