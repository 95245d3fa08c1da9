@echo off
rem Starts snaprepo on Windows.
setlocal DisableDelayedExpansion
rem java.exe would mangle the arguments, so they go in a variable. Quotes around this assignment
rem would turn the user's own inside out.
set SNAPREPO_COMMAND_LINE=snaprepo %*

call :locate
set "SNAPREPO_JAR=%SNAPREPO_TOP%\lib\snaprepo.jar"
if not "%SNAPREPO_JAR:!\=%"=="%SNAPREPO_JAR%" goto bad_folder
if not exist "%SNAPREPO_JAR%" goto no_jar

set "SNAPREPO_JAVA=%SNAPREPO_TOP%\runtime\bin\java.exe"
if exist "%SNAPREPO_JAVA%" goto found
for %%I in (java.exe) do set "SNAPREPO_JAVA=%%~$PATH:I"
if not defined JAVA_HOME goto check
set "SNAPREPO_JAVA=%JAVA_HOME:"=%\bin\java.exe"
:check
if not defined SNAPREPO_JAVA goto no_java
if not exist "%SNAPREPO_JAVA%" goto no_java

:found
rem A class-data archive shortens the start. It only fits one jar and one Java, and is ignored otherwise.
for %%I in ("%SNAPREPO_JAVA%") do set "SNAPREPO_BIN=%%~dpI"
set "SNAPREPO_KEY="
for %%I in ("%SNAPREPO_BIN%..\lib\modules") do set "SNAPREPO_KEY=%%~zI"
for %%I in ("%SNAPREPO_JAR%") do set "SNAPREPO_KEY=%%~zI-%SNAPREPO_KEY%"
set "SNAPREPO_CACHE=%LOCALAPPDATA%\snaprepo%SNAPREPO_PLACE%"
set "SNAPREPO_ARCHIVE=%SNAPREPO_CACHE%%SNAPREPO_KEY%.jsa"
set "SNAPREPO_JVM=-XX:-UsePerfData -Xlog:disable -Xshare:auto -XX:MaxNewSize=48m"
if not defined SNAPREPO_OPTS set "SNAPREPO_JVM=%SNAPREPO_JVM% -XX:+UseSerialGC"
if defined SNAPREPO_MAKE_ARCHIVE goto make_archive
if exist "%SNAPREPO_ARCHIVE%" goto run

rem The file "release" tells the version. Java is asked only if it has none, as behind a stub.
set SNAPREPO_VERSION=17
if not exist "%SNAPREPO_BIN%..\release" goto ask
for /f "usebackq tokens=1,2 delims==.-" %%A in ("%SNAPREPO_BIN%..\release") do if %%A==JAVA_VERSION set SNAPREPO_VERSION=%%B
goto judge
:ask
for /f "tokens=2,3 delims=.- " %%A in ('call "%SNAPREPO_JAVA%" -version 2^>^&1') do if %%A==version set SNAPREPO_VERSION=%%B
:judge
set SNAPREPO_VERSION=%SNAPREPO_VERSION:"=%
if %SNAPREPO_VERSION% LSS 17 goto old_java
rem Of several runs that start together, one gets to make this folder. It stays if no archive can be made.
if not defined LOCALAPPDATA goto run
if exist "%SNAPREPO_ARCHIVE%.making" goto run
mkdir "%SNAPREPO_ARCHIVE%.making" 2>nul
if errorlevel 1 goto run
set SNAPREPO_MAKE_ARCHIVE=1
start "" /b /low /d "%SNAPREPO_CACHE%." "%ComSpec%" /d /c call "%SNAPREPO_TOP%\bin\snaprepo.cmd" <nul >nul 2>&1
set "SNAPREPO_MAKE_ARCHIVE="

:run
if exist "%SNAPREPO_ARCHIVE%" set SNAPREPO_JVM=%SNAPREPO_JVM% "-XX:SharedArchiveFile=%SNAPREPO_ARCHIVE%"
"%SNAPREPO_JAVA%" %SNAPREPO_JVM% %SNAPREPO_OPTS% -jar "%SNAPREPO_JAR%"
exit /b %ERRORLEVEL%

rem Lists the classes that a short rehearsal loads, and saves them. This runs in the background.
:make_archive
cd /d "%SNAPREPO_ARCHIVE%.making"
mkdir work
"%SNAPREPO_JAVA%" %SNAPREPO_JVM% -XX:DumpLoadedClassList=classes -cp "%SNAPREPO_JAR%" snaprepo.cli.ClassArchiveTraining work
"%SNAPREPO_JAVA%" -XX:-UsePerfData -Xshare:dump -XX:SharedClassListFile=classes -XX:SharedArchiveFile=classes.jsa -cp "%SNAPREPO_JAR%"
rmdir /s /q work
if not exist classes.jsa exit
del /f /q ..\*.jsa
move classes.jsa "%SNAPREPO_ARCHIVE%"
cd ..
rmdir /s /q "%SNAPREPO_ARCHIVE%.making"
exit

rem Finds this script, whose own name misleads outside a subroutine if it was typed in quotes. A
rem short name has only ASCII letters, so java.exe can open it under any code page.
:locate
for %%I in ("%~dp0..") do set "SNAPREPO_TOP=%%~sI"
set "SNAPREPO_PLACE=%~sp0"
goto :eof

:bad_folder
echo error: Java cannot run snaprepo from a folder whose name ends in an exclamation mark; rename it 1>&2
exit /b 1

:no_jar
echo error: lib\snaprepo.jar is missing; keep the folders bin and lib together 1>&2
exit /b 1

:no_java
echo error: snaprepo needs Java 17 or newer; install it, set JAVA_HOME, or take the download that includes Java 1>&2
exit /b 1

:old_java
echo error: snaprepo needs Java 17 or newer, but found %SNAPREPO_VERSION%; install a newer one, or set JAVA_HOME 1>&2
exit /b 1
