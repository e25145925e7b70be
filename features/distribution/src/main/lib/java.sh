# shellcheck shell=sh
# Sourced by the scripts in bin: sets $java, or ends the script saying why it cannot.
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
if ! command -v "$java" >/dev/null; then
    echo "${0##*/}: cannot find $java; install Java 17 or newer, or set JAVA_HOME to it" >&2
    exit 127
fi

# The JVM decodes file names and arguments by the locale, and that of a service is usually plain C.
export LC_ALL=C.UTF-8
