@echo off
setlocal DisableDelayedExpansion
if not exist "%~dp0{program}\python.exe" goto zipped
"%~dp0{program}\python.exe" -m pension_udfs {command}
set result=%errorlevel%
goto done
:zipped
echo Unzip the whole bundle first: right-click the zip, and choose Extract All (Alles uitpakken).
set result=2
:done
echo.
pause
exit /b %result%
