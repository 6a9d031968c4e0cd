@echo off
rem A prompt waits for a batch file, but not for a program that has windows.
"%~dp0..\..\Evengain.exe" %*
exit /b %errorlevel%
