Option Explicit
Option Private Module

' Starts Python through xlwings' DLL. The interpreter and the DLL come from the user's own settings folder,
' which "pension-udfs addin install" fills. Nothing is read from any workbook, its folder included.
' The DLL is copied there under a fixed name, so that a workbook outlives a change of xlwings' version.

#If Win64 Then
    Private Const DLL_NAME As String = "pension_udfs_xlwings64.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "pension_udfs_xlwings64.dll" (ByRef Result As Variant, ByVal Config As String, ByVal mode As Long) As Long
#Else
    Private Const DLL_NAME As String = "pension_udfs_xlwings32.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "pension_udfs_xlwings32.dll" (ByRef Result As Variant, ByVal Config As String, ByVal mode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr

Private Const START_IF_NEEDED As Long = 1
Private Const SECONDS_BETWEEN_TRIES As Long = 60
Private Const NOT_INSTALLED As String = "Python is not set up for this user. Double-click Install.cmd, or run: pension-udfs addin install"
Private Const ASK_THE_DOCTOR As String = "Double-click Check.cmd, or run: pension-udfs addin doctor"
Private startCommand As String
Private functionsLoaded As Boolean
Private failure As String
Private failedAt As Date

' A failed start takes seconds, so it is remembered: otherwise every cell would wait for one of its own.
Public Function PfServer() As Object
#If Mac Then
    Err.Raise 1000, , "These functions need Excel for Windows. Use the .xlsx edition of the workbook."
#End If
    If failure <> "" Then
        If Abs(DateDiff("s", failedAt, Now)) < SECONDS_BETWEEN_TRIES Then Err.Raise 1000, , failure
    End If
    If startCommand = "" Then Prepare
    Set PfServer = StartedServer()
    If failure <> "" Then Err.Raise 1000, , failure
End Function

' For a button: whoever presses one may just have mended the cause.
Public Sub PfTryAgain()
    failure = ""
End Sub

' One call proves that the functions load, which can fail as slowly as the start itself.
Private Function StartedServer() As Object
    Dim answer As Variant, server As Object
    On Error GoTo failed
    failure = ""
    If XLPyDLLActivateAuto(answer, startCommand, START_IF_NEEDED) <> 0 Then
        Err.Raise 1000, , Split(answer & "Command: ", "Command: ")(0)
    End If
    Set server = answer
    If Not functionsLoaded Then server.CallUDF "pension_udfs.udfs", "PF_WHY", Array(0)
    functionsLoaded = True
    Set StartedServer = server
    Exit Function
failed:
    failure = "Python did not start (" & Trim$(Replace(PfReason(Err.Description), vbLf, " ")) & "). " & ASK_THE_DOCTOR
    failedAt = Now
    functionsLoaded = False
    startCommand = ""
End Function

Private Sub Prepare()
    Dim folder As String, interpreter As String, library As String
    folder = Environ$("USERPROFILE") & "\.pension-udfs\"
    interpreter = ReadUnicode(folder & "python.txt")
    library = folder & DLL_NAME
    If LoadLibraryW(StrPtr(library)) = 0 Then Err.Raise 1000, , "Windows cannot load " & library & ". " & ASK_THE_DOCTOR
    startCommand = PfStartCommand(interpreter)
End Sub

' -E and -P keep PYTHONPATH and the current folder off the import path. The DLL fills in $(CLSID).
Public Function PfStartCommand(ByVal interpreter As String) As String
    PfStartCommand = """" & interpreter & """ -E -P -c ""import xlwings; xlwings.serve('$(CLSID)')"""
End Function

Private Function ReadUnicode(ByVal fileName As String) As String
    Dim handle As Integer, content() As Byte
    If Dir$(fileName) = "" Then Err.Raise 1000, , NOT_INSTALLED
    If FileLen(fileName) = 0 Then Err.Raise 1000, , NOT_INSTALLED
    handle = FreeFile
    Open fileName For Binary Access Read As #handle
    ReDim content(0 To LOF(handle) - 1)
    Get #handle, , content
    Close #handle
    ReadUnicode = content
End Function
