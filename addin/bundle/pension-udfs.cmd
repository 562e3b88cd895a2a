@echo off
"%~dp0{program}\python.exe" -m pension_udfs %*
exit /b %errorlevel%
