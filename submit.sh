#!/usr/bin/env bash
# Usage: submit.sh [spark-submit options] JOB [options]
# Builds the jar when it must, and starts it with $SPARK_HOME's spark-submit. Without one, Maven fetches
# Spark's jars, and Spark's own launcher builds the command from them.
set -euo pipefail
shopt -s extglob

script=${BASH_SOURCE[0]}
while [[ -L $script ]]; do
  link=$(readlink "$script")
  [[ $link == /* ]] && script=$link || script=$(dirname "$script")/$link
done
home=$(cd "$(dirname "$script")" && pwd)
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
main=hammerspark.jobs.cli.Main
spark_version=${HAMMERSPARK_SPARK:-4.3.0_2.13}
cache=${HAMMERSPARK_CACHE:-${XDG_CACHE_HOME:-${HOME:-$home}/.cache}/hammerspark}

fail() {
  echo "error: $1" >&2
  exit "${2:-1}"
}

maven() {
  local log
  command -v mvn >/dev/null || fail "Maven is needed to $1, but mvn is not on the PATH"
  log=$(mvn --batch-mode --quiet "${@:2}" 2>&1) || fail "Maven could not $1:"$'\n'"$log"
}

# Runs a function while no other submit.sh does, where flock is there to tell.
exclusively() {
  mkdir -p "$(dirname "$1")"
  (
    if command -v flock >/dev/null; then flock 9; fi
    "$2"
  ) 9>"$1"
}

jar_is_stale() {
  [[ ! -f $jar || -n $(find "$home"/{pom.xml,conf/paper.conf} "$home"/{estimators,jobs}/{pom.xml,src/main} \
    -newer "$jar" -print -quit) ]]
}

build_jar() {
  jar_is_stale || return 0
  echo "building Hammerspark" >&2
  maven "build the jar" --file "$home/pom.xml" -Dquick -Dmaven.test.skip package
  touch "$jar"
}

# Lays the jars out as a Spark home, which a standalone master and its workers can start from too.
fetch_spark() {
  [[ ! -f $spark/RELEASE ]] || return 0
  echo "fetching the jars of Spark ${spark_version%_*} into $spark" >&2
  maven "fetch Spark" --file "$home/conf/spark-pom.xml" -Dspark.version="${spark_version%_*}" \
    -Dscala.binary.version="${spark_version#*_}" -DoutputDirectory="$spark/jars" \
    -Dmdep.prependGroupId org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies
  touch "$spark/RELEASE"
}

# Sets `command` to what spark-submit would run for some arguments. A heap that no setting names is left to Java.
build_command() {
  local word words=() unnamed=1048577k
  while IFS= read -r -d '' word; do words+=("$word"); done < <(
    SPARK_SCALA_VERSION=${spark_version#*_} SPARK_HOME=$spark SPARK_DRIVER_MEMORY=${SPARK_DRIVER_MEMORY:-$unnamed} "$java" -Xmx128m \
      -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -cp "$(printf '%s:' "$spark"/jars/*spark-launcher*.jar)" \
      org.apache.spark.launcher.Main org.apache.spark.deploy.SparkSubmit "$@" 2> >(head -n 1 >&2)
  )
  # The launcher's first word only ends what the JVM may have printed.
  ((${#words[@]} > 1)) || fail "Spark's launcher has refused these settings" 2
  words[1]=${words[1]#$'\n'}
  command=() remote_driver=true
  for word in "${words[@]:1}"; do
    # It sizes the heap only where this JVM is the driver.
    [[ $word != -Xmx* ]] || remote_driver=false
    [[ $word == "-Xmx$unnamed" ]] || command+=("$word")
  done
}

# Sets `ours` to the JVM options that go ahead of the user's, which win.
choose_options() {
  local theirs="${command[*]} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" loops=hammerspark.estimators.numerics
  ours=(--add-modules=jdk.incubator.vector)
  [[ $theirs == *-Dlog4j*.configuration* || -n ${LOG4J_CONFIGURATION_FILE:-} ]] ||
    compgen -G "${SPARK_CONF_DIR:-$spark/conf}/log4j2.@(properties|xml|json|yaml)" >/dev/null || ours+=("$logging")
  ! $distribution || return 0
  # A job of a few hundred logs spends a third of its time compiling, unless the compiler inlines less.
  # Vectors must still be inlined into the loops that use them, or each becomes an object.
  ours+=(-XX:InlineSmallCode=300 -XX:FreqInlineSize=70 -XX:MaxInlineLevel=6 -XX:CompileCommand=quiet
    "-XX:CompileCommand=inline,$loops.Lanes::*" "-XX:CompileCommand=inline,org.apache.commons.rng.*::"{'next*',sample}
    "-XX:CompileCommand=dontinline,$loops.VectorLoops::"{dot,addScaled,'sub*'}
    "-XX:CompileCommand=dontinline,$loops.*::*Tile" -XX:+UseTransparentHugePages -Xlog:disable)
  # Reading and writing classes is over once Spark is up, so the slow, optimising compiler gives it up.
  ours+=("-XX:CompileCommand=MaxNodeLimit,"{org.apache.xbean,jdk.internal.org}'.*::*,1000')
  if [[ $theirs != *-XX:+Use+([[:alnum:]])GC?( *) ]]; then
    ours+=(-XX:+UseParallelGC)
    # Fresh memory is slow on first use, and short-lived arrays need little of a large heap.
    [[ $theirs == *-Xmx* ]] || ours+=(-XX:NewRatio=12)
  fi
}

# One tiny sweep records the classes that Spark and the search load, which shortens every later start.
# It writes enough files for its summary to take a shuffle, as identify does.
archive_classes() {
  [[ ! -e $classes.tried ]] || return 0
  echo "preparing a faster start, once" >&2
  unset SPARK_CONF_DIR HADOOP_CONF_DIR YARN_CONF_DIR SPARK_SUBMIT_OPTS
  build_command --master 'local[1]' --class "$main" "$jar" \
    sweep --runs 3 --batch-size 1 --estimators kop,auto --set structure=auto --output "file:$classes.result"
  choose_options
  if SPARK_LOCAL_IP=127.0.0.1 "${command[0]}" -XX:ArchiveClassesAtExit="$classes.draft" "${ours[@]}" "${command[@]:1}" \
    >/dev/null 2>&1; then
    [[ ! -f $classes.draft ]] || mv "$classes.draft" "$classes"
  fi
  rm -rf "$classes.result" "$classes.draft"
  touch "$classes.tried"
}

# Replaces this process by spark-submit, given the arguments that `command` was built for.
submit() {
  choose_options
  if $distribution; then
    SPARK_SUBMIT_OPTS="$(printf '"%s" ' "${ours[@]}")${SPARK_SUBMIT_OPTS:-}"
    export SPARK_SUBMIT_OPTS
    command=("$spark/bin/spark-submit" "$@")
  else
    export SPARK_HOME=$spark
    # A library path comes as an env command ahead of java.
    local at=0
    until [[ ${command[at]} == *java ]]; do ((++at)); done
    command=("${command[@]:0:at+1}" "${ours[@]}" -XX:SharedArchiveFile="$classes" "${command[@]:at+1}")
  fi
  # The JVM has no switch for its notice about the Vector API.
  exec "${command[@]}" 2> >(trap '' INT && grep --line-buffered -av '^WARNING: Using incubator' >&2)
}

spark_options=() class=$main
while (($#)); do
  case $1 in
    -h | --help | --version | [!-]*) break ;;
    -v | --verbose | --supervise | --load-spark-defaults) spark_options+=("$1") && shift ;;
    --*=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" ;;
    --master | --deploy-mode | --class | --name | --jars | --packages | --exclude-packages | \
      --repositories | --files | --archives | --conf | -c | --properties-file | --driver-* | \
      --extra-properties-file | --executor-* | --total-executor-cores | --num-executors | \
      --proxy-user | --principal | --keytab | --queue)
      (($# > 1)) || fail "$1 needs a value" 2
      if [[ $1 == --class ]]; then class=$2; else spark_options+=("$1" "$2"); fi
      shift 2
      ;;
    *) fail "$1 is not an option of spark-submit; a job's own options go after its name" 2 ;;
  esac
done

command -v "$java" >/dev/null || fail "Java 17 is needed, but $java is not there"
# Java cannot open a path with accents under the C locale.
[[ $(locale charmap 2>/dev/null) == UTF-8 ]] || export LC_ALL=C.UTF-8
export OPENBLAS_NUM_THREADS=${OPENBLAS_NUM_THREADS:-1}
# Where nothing can name a cluster, Spark need not look up this machine's name.
[[ -n ${SPARK_HOME:-}${SPARK_CONF_DIR:-}${MASTER:-} || ${spark_options[*]:-} == *@(master|properties-file)* ]] ||
  export SPARK_LOCAL_IP=${SPARK_LOCAL_IP:-127.0.0.1}

# The Python package offers the Spark of PySpark, which is then as local as the one that Maven fetches.
[[ -n ${SPARK_HOME:-} || -z ${HAMMERSPARK_PYSPARK:-} ]] || export SPARK_HOME=$HAMMERSPARK_PYSPARK

jar=$home/hammerspark.jar
if [[ -f $home/pom.xml ]]; then
  jar=$home/jobs/target/hammerspark.jar
  if jar_is_stale; then exclusively "$home/target/build.lock" build_jar; fi
fi

# Version 1.2 shares the cache, and needs other files in its own folder there.
spark=${SPARK_HOME:-$cache/spark-home-$spark_version}
[[ -d ${SPARK_HOME:-/}/ ]] || fail "SPARK_HOME is $SPARK_HOME, which is not a folder" 2
[[ -n ${SPARK_HOME:-} || -f $spark/RELEASE ]] || exclusively "$spark/fetch.lock" fetch_spark
distribution=false
[[ ! -x $spark/bin/spark-submit ]] || distribution=true
$distribution || [[ -f $spark/fetch.lock ]] || fail "SPARK_HOME is $spark, which has no bin/spark-submit" 2
logging=-Dlog4j2.configurationFile=$home/conf/log4j2.properties

# Help needs no Spark.
if [[ $class == "$main" ]]; then
  for argument in "${@:---help}"; do
    if [[ $argument == -h || $argument == --help || $argument == --version ]]; then
      exec "$java" "$logging" -cp "$jar:$spark/jars/*" "$main" "$@"
    fi
  done
fi

if ! $distribution; then
  export SPARK_SCALA_VERSION=${spark_version#*_}
  classes=$spark/launched-$("$java" -Xinternalversion | cksum | cut -d' ' -f1).jsa
  [[ -e $classes.tried ]] || exclusively "$spark/fetch.lock" archive_classes
fi
call=(${spark_options[@]+"${spark_options[@]}"} --class "$class")
build_command "${call[@]}" "$jar" "$@"
if ! $remote_driver; then
  export HAMMERSPARK_DEFAULT_STUDY=$home/conf/paper.conf
elif [[ $class == "$main" ]]; then
  # The call is first checked here, with the same Hadoop settings, and the study then goes with it.
  study=$(
    export HAMMERSPARK_DEFAULT_STUDY=$home/conf/paper.conf
    export SPARK_SUBMIT_OPTS="-Dhammerspark.checkOnly=true ${SPARK_SUBMIT_OPTS:-}"
    set -- "${call[@]}" --master local --deploy-mode client "$jar" "$@"
    build_command "$@"
    submit "$@"
  )
  study=${study##*$'\n'}
  set -- "$@" ${study:+"$study"}
  build_command "${call[@]}" "$jar" "$@"
fi
submit "${call[@]}" "$jar" "$@"
