Option Explicit
Option Private Module

' Passes a worksheet function's arguments to Python, and turns every failure into a real Excel error.

Private Const OLD_REFUSAL As String = "pension_udfs.errors.InputError: "
Private reasons As Collection

' A Range would cost several COM calls, and .Value rounds currency; .Value2 is one array, error cells included.
Public Function PfArgument(Optional ByVal item As Variant) As Variant
    If IsMissing(item) Then
        PfArgument = Empty
    ElseIf IsObject(item) Then
        If item.Areas.Count > 1 Then Err.Raise 1000, , "an argument must be one block of cells"
        PfArgument = item.Value2
    Else
        PfArgument = item
    End If
End Function

' No workbook is passed along: xlwings would look for Python code in its sheets.
Public Function PfCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim server As Object
    Set server = PfServer()
    PfCall = server.CallUDF("pension_udfs.udfs", functionName, arguments)
    Remember ""
End Function

Public Function PfFailure(ByVal message As String) As Variant
    Remember Replace(PfReason(message), vbLf, " | ")
    PfFailure = CVErr(xlErrValue)
End Function

' A refusal arrives whole, with a line for each bad row. Anything else, and a refusal from an older Python,
' arrives as a traceback that the DLL has turned upside down: the message's last line first, then the indented calls.
Public Function PfReason(ByVal message As String) As String
    Dim lines() As String, index As Long, reason As String
    reason = Replace(message, vbCr, "")
    If InStr(reason, vbLf & "  File """) > 0 Then
        lines = Split(reason, vbLf)
        reason = lines(0)
        For index = 1 To UBound(lines)
            If Left$(lines(index), 2) = "  " Then Exit For
            reason = lines(index) & vbLf & reason
        Next index
        reason = Replace(reason, OLD_REFUSAL, "")
    End If
    PfReason = Trim$(reason)
End Function

Public Function PfWhy(ByVal cell As Variant, ByVal noError As String, ByVal fromElsewhere As String) As String
    Dim address As String, shown As Variant
    If IsObject(cell) Then
        shown = cell.Cells(1, 1).Value2
        address = KeyOf(cell)
    Else
        shown = cell
        address = CallerKey()
    End If
    PfWhy = noError
    If Not IsError(shown) Then Exit Function
    PfWhy = fromElsewhere
    On Error Resume Next
    PfWhy = reasons.Item(address)
End Function

Private Function KeyOf(ByVal cell As Variant) As String
    KeyOf = cell.Worksheet.Parent.Name & "|" & cell.Worksheet.Name & "|" & cell.Row & "|" & cell.Column
End Function

Private Function CallerKey() As String
    On Error Resume Next
    CallerKey = KeyOf(Application.Caller)
End Function

' A success clears the cell's reason, so that an old one is never shown for a new error.
Private Sub Remember(ByVal reason As String)
    Dim address As String
    address = CallerKey()
    If reasons Is Nothing Then Set reasons = New Collection
    On Error Resume Next
    reasons.Remove address
    If reason <> "" Then reasons.Add reason, address
End Sub
