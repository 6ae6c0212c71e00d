@echo off
rem Starts widestat. JAVA_HOME chooses the JVM (17 or later), and JAVA_OPTS is passed on.
setlocal
set "WIDESTAT_JAVA=java"
if defined JAVA_HOME set "WIDESTAT_JAVA=%JAVA_HOME%\bin\java"
"%WIDESTAT_JAVA%" --add-modules jdk.incubator.vector -XX:MaxRAMPercentage=75 --enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow %JAVA_OPTS% -cp "%~dp0..\lib\*" io.widestat.engine.internal.cli.Main %*
exit /b %ERRORLEVEL%
