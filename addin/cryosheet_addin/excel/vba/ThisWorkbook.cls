Option Explicit

Private WithEvents excelEvents As Application
Private helpIsRegistered As Boolean

Private Sub Workbook_Open()
    Dim book As Workbook
    Set excelEvents = Application
    For Each book In Application.Workbooks
        Relink book
    Next book
    If Not Application.ActiveWorkbook Is Nothing Then RegisterHelpOnce
End Sub

Private Sub excelEvents_WorkbookOpen(ByVal Wb As Workbook)
    Relink Wb
End Sub

Private Sub excelEvents_WorkbookActivate(ByVal Wb As Workbook)
    RegisterHelpOnce
End Sub

' MacroOptions fails while no workbook is visible, as when Excel starts. So this waits for one, and if that is not
' enough it shows the add-in's own for a moment. Missing help must never keep the functions from loading.
Private Sub RegisterHelpOnce()
    If helpIsRegistered Then Exit Sub
    helpIsRegistered = True
    On Error Resume Next
    DescribeFunctions
    If Err.Number <> 0 Then
        ThisWorkbook.IsAddin = False
        DescribeFunctions
        ThisWorkbook.IsAddin = True
    End If
    ThisWorkbook.Saved = True
End Sub

' Excel stores the add-in's path in each workbook that uses it. This points a colleague's workbook at the copy here.
Private Sub Relink(ByVal book As Workbook)
    Dim sources As Variant, source As Variant, fileName As String
    On Error GoTo finished
    sources = book.LinkSources(xlExcelLinks)
    If Not IsArray(sources) Then Exit Sub
    For Each source In sources
        fileName = Mid$(source, InStrRev(Replace(source, "/", "\"), "\") + 1)
        If StrComp(fileName, ThisWorkbook.Name, vbTextCompare) = 0 Then
            If StrComp(source, ThisWorkbook.FullName, vbTextCompare) <> 0 Then
                book.ChangeLink source, ThisWorkbook.FullName, xlLinkTypeExcelLinks
            End If
        End If
    Next source
finished:
End Sub
