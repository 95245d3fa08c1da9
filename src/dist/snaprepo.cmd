@echo off
rem Starts snaprepo on Windows.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo error: snaprepo needs Java 17 or newer; install it, or set JAVA_HOME 1>&2
  exit /b 1
)
"%JAVA%" -XX:-UsePerfData %SNAPREPO_OPTS% -jar "%~dp0..\lib\snaprepo.jar" %*
exit /b %ERRORLEVEL%
