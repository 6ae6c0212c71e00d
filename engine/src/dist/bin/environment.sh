# Sourced by the launchers: adapts the JVM to the locale, the limits of a cluster's job and GPU drivers.

# Java decodes arguments and file names by the locale, and under C, or one that is not installed,
# loses all but ASCII. The length of these two bytes shows whether UTF-8 is in force.
use_utf8() {
  local probe=$'\xc3\xa9' before=${LC_ALL:-} name
  [[ ${#probe} == 1 ]] && return
  # A legacy encoding that was asked for is the one in which the file names are.
  [[ ${LC_ALL:-${LC_CTYPE:-${LANG:-}}} =~ (8859|[Ee][Uu][Cc]|GB|KOI|CP12) ]] && return
  for name in C.UTF-8 en_US.UTF-8; do
    { export LC_ALL=$name; } 2>/dev/null
    [[ ${#probe} == 1 ]] && return
  done
  { export LC_ALL=$before; } 2>/dev/null
}

# Sets limit_options for a limit on address space (ulimit -v). Besides its heap the JVM reserves
# 1.3 GB by default, and malloc 64 MB for each thread.
fit_address_space() {
  local kilobytes megabytes
  limit_options=()
  kilobytes=$(ulimit -v 2>/dev/null) || return 0
  [[ $kilobytes =~ ^[0-9]+$ ]] || return 0
  megabytes=$((kilobytes / 1024))
  if ((megabytes < 800)); then
    echo "widestat: ulimit -v allows $megabytes MB of address space, and Java needs 800 MB to start; ask for more" >&2
    exit 1
  fi
  export MALLOC_ARENA_MAX=${MALLOC_ARENA_MAX:-1}
  limit_options=(-XX:CompressedClassSpaceSize=64m -XX:ReservedCodeCacheSize=64m)
  # By itself the JVM takes at most half of the limit for its heap.
  ((megabytes > 1400)) || limit_options+=(-Xmx$((megabytes - 700))m)
}

# keep_signal_handlers JAVA: preloads that Java's libjsig, which keeps an OpenCL driver from replacing
# the handlers that the JVM depends on. LD_PRELOAD cannot hold a path with spaces, so it holds a name.
keep_signal_handlers() {
  [[ $OSTYPE == linux* ]] || return 0
  local java
  java=$(readlink -f "$1")
  # Early builds of Java 17 have one that knows no stderr, and would print its warnings into a result.
  grep -qs stderr "${java%/bin/*}/lib/libjsig.so" || return 0
  export LD_LIBRARY_PATH=${LD_LIBRARY_PATH:+$LD_LIBRARY_PATH:}${java%/bin/*}/lib
  export LD_PRELOAD=${LD_PRELOAD:+$LD_PRELOAD:}libjsig.so
}
