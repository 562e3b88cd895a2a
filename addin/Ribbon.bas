Option Explicit
Option Private Module

' Each button is one call. Python answers with steps (a dialog to show, a file to open), which Perform carries out.
' pension_udfs/ribbon/conversation.py lists them.

Private Const TITLE As String = "Pension solvency"
Private Const BUTTONS As String = "pension_udfs.ribbon"
Private Const USER_INTERRUPT As Long = 18

Public Sub PfNewSimple(control As IRibbonControl)
    Press "new_simple"
End Sub

Public Sub PfNewWorkbook(control As IRibbonControl)
    Press "new_full"
End Sub

Public Sub PfUpdate(control As IRibbonControl)
    Press "update"
End Sub

Public Sub PfImportHoldings(control As IRibbonControl)
    Press "holdings"
End Sub

Public Sub PfImportCurve(control As IRibbonControl)
    Press "curve"
End Sub

Public Sub PfImportCashFlows(control As IRibbonControl)
    Press "cashflows"
End Sub

Public Sub PfImportMembers(control As IRibbonControl)
    Press "members"
End Sub

Public Sub PfExplainFigure(control As IRibbonControl)
    Press "explain"
End Sub

' Evaluate finds the same PF_WHY as the cell's formula does: the workbook's own, or else the add-in's.
Public Sub PfExplainCell(control As IRibbonControl)
    Dim reason As String
    On Error GoTo failed
    reason = ActiveCell.Worksheet.Evaluate("PF_WHY(" & ActiveCell.Address & ")")
    MsgBox WithoutFlags(reason), vbInformation, TITLE
    Exit Sub
failed:
    MsgBox "Select the cell that shows the error, with macros enabled.", vbExclamation, TITLE
End Sub

Public Sub PfCompare(control As IRibbonControl)
    Press "compare"
End Sub

Public Sub PfMovement(control As IRibbonControl)
    Press "movement"
End Sub

Public Sub PfFill(control As IRibbonControl)
    Press "fill"
End Sub

Public Sub PfMap(control As IRibbonControl)
    Press "map"
End Sub

Public Sub PfCheckInstallation(control As IRibbonControl)
    Press "doctor"
End Sub

Public Sub PfHelp(control As IRibbonControl)
    Press "help"
End Sub

Private Sub Press(ByVal button As String)
    Dim order As Variant, failure As String
    On Error GoTo failed
    Application.EnableCancelKey = xlErrorHandler
    ShowStatus "Starting..."
    PfTryAgain
    order = PfServer().CallUDF(BUTTONS, "press", Array(button, ActiveName(), ActivePlace()))
    Do While order(0) <> "done"
        order = PfServer().CallUDF(BUTTONS, "answer", Array(Perform(order(0), order(1), order(2), order(3))))
    Loop
    Application.StatusBar = False
    Exit Sub
failed:
    If Err.Number <> USER_INTERRUPT Then failure = PfReason(Err.Description)
    Application.Interactive = True
    Application.StatusBar = False
    If Not IsEmpty(order) Then Abandon
    If failure <> "" Then MsgBox failure, vbExclamation, TITLE
End Sub

' Gives the user's answer; an empty one cancels.
Private Function Perform(ByVal action As String, ByVal subject As String, ByVal detail As String, ByVal suggestion As String) As String
    Perform = "done"
    Select Case action
    Case "wait": ShowStatus subject
    Case "tell": MsgBox subject, vbInformation, TITLE
    Case "warn": MsgBox subject, vbExclamation, TITLE
    Case "confirm": Perform = YesOrNo(MsgBox(subject, vbYesNoCancel + vbQuestion, TITLE))
    Case "ask": Perform = InputBox(subject, TITLE, suggestion)
    Case "source": Perform = Chosen(Application.GetOpenFilename(detail, 1, subject))
    Case "target": Perform = Chosen(Application.GetSaveAsFilename(suggestion, detail, 1, subject))
    Case "list": Perform = OpenWorkbooks()
    Case "copy": Workbooks(subject).SaveCopyAs detail
    Case "save": Workbooks(subject).Save
    Case "close": Workbooks(subject).Close False
    Case "open": Workbooks.Open subject
    Case Else: Err.Raise 1000, , "The add-in is older than its Python. Close Excel, and install it again."
    End Select
End Function

' Excel may redraw, but takes no typing: Python works on a copy, which would miss it.
Private Sub ShowStatus(ByVal words As String)
    Application.StatusBar = TITLE & ": " & words
    Application.Interactive = False
    DoEvents
    Application.Interactive = True
End Sub

Private Function YesOrNo(ByVal pressed As Long) As String
    If pressed = vbYes Then YesOrNo = "yes"
    If pressed = vbNo Then YesOrNo = "no"
End Function

Private Function Chosen(ByVal fileName As Variant) As String
    If VarType(fileName) <> vbBoolean Then Chosen = fileName
End Function

Private Function OpenWorkbooks() As String
    Dim book As Workbook, listed As String
    For Each book In Workbooks
        listed = listed & book.Name & vbTab & book.FullName & vbTab & IIf(book.Saved, "saved", "changed") & vbLf
    Next book
    OpenWorkbooks = listed
End Function

' Both stay empty where no workbook, or no cell, is active.
Private Function ActiveName() As String
    On Error Resume Next
    ActiveName = ActiveWorkbook.Name
End Function

Private Function ActivePlace() As String
    On Error Resume Next
    ActivePlace = ActiveCell.Worksheet.Name & "!" & ActiveCell.Address
End Function

' If Python does not start, that is the reason, and it is shown as it is.
Private Function WithoutFlags(ByVal reason As String) As String
    WithoutFlags = reason
    On Error Resume Next
    If InStr(reason, "--") > 0 Then WithoutFlags = PfServer().CallUDF(BUTTONS, "reword", Array(reason))
End Function

Private Sub Abandon()
    On Error Resume Next
    PfServer().CallUDF BUTTONS, "abandon", Array("")
End Sub
