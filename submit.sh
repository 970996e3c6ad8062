#!/usr/bin/env bash
# Usage: submit.sh [spark-submit options] JOB [options]
# Builds the jar when it must, and starts it with $SPARK_HOME's spark-submit or, without one, with
# SparkSubmit from jars that Maven fetches.
set -euo pipefail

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
  "$java" -cp "$jar:$spark/jars/*" hammerspark.jobs.cli.ModuleOptions >"$spark/java-options"
  touch "$spark/RELEASE"
}

# One tiny sweep records the classes that Spark loads, which shortens every later start.
archive_classes() {
  [[ ! -e $classes.tried ]] || return 0
  echo "preparing a faster start, once" >&2
  if "$java" -XX:ArchiveClassesAtExit="$classes.draft" "${jvm[@]}" --master 'local[1]' \
    --class "$main" "$jar" sweep --runs 1 --output "file:$classes.result" >/dev/null 2>&1; then
    [[ ! -f $classes.draft ]] || mv "$classes.draft" "$classes"
  fi
  rm -rf "$classes.result" "$classes.draft"
  touch "$classes.tried"
}

spark_options=()
master='' deploy_mode='' memory='' class=$main
driver_options=() class_path=''
note_option() {
  case $1 in
    --master | spark.master) master=$2 ;;
    --deploy-mode | spark.submit.deployMode) deploy_mode=$2 ;;
    --driver-memory | spark.driver.memory) memory=$2 ;;
    --driver-java-options | spark.driver.extraJavaOptions) read -ra driver_options <<<"$2" ;;
    --driver-class-path | spark.driver.extraClassPath) class_path=:$2 ;;
    --properties-file) properties=$2 ;;
    --class) class=$2 ;;
    --conf | -c) note_option "${2%%=*}" "${2#*=}" ;;
  esac
}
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
      note_option "$1" "$2"
      [[ $1 == --class ]] || spark_options+=("$1" "$2")
      shift 2
      ;;
    *) fail "$1 is not an option of spark-submit; a job's own options go after its name" 2 ;;
  esac
done
if [[ -f ${properties:-} ]]; then
  # Java's own rules: key=value, key: value or key value, and a backslash joins two lines.
  while read -r key value; do
    case $key in
      spark.master) master=${master:-$value} ;;
      spark.submit.deployMode) deploy_mode=${deploy_mode:-$value} ;;
      spark.driver.memory) memory=${memory:-$value} ;;
      spark.driver.extraJavaOptions) ((${#driver_options[@]})) || note_option "$key" "$value" ;;
      spark.driver.extraClassPath) class_path=${class_path:-:$value} ;;
    esac
  done < <(awk '{ sub(/\r$/, ""); sub(/^[ \t]+/, ""); $0 = joined $0; joined = "" }
    /^[#!]/ { next }
    sub(/\\$/, "") { joined = $0; next }
    { sub(/[ \t]*[=: \t][ \t]*/, " "); gsub(/\\:/, ":"); gsub(/\\=/, "="); last[$1] = $0 }
    END { for (key in last) print last[key] }' "$properties")
fi

command -v "$java" >/dev/null || fail "Java 17 is needed, but $java is not there"
# Java cannot open a path with accents under the C locale.
[[ $(locale charmap 2>/dev/null) == UTF-8 ]] || export LC_ALL=C.UTF-8
export OPENBLAS_NUM_THREADS=${OPENBLAS_NUM_THREADS:-1}
[[ $deploy_mode == cluster ]] || export HAMMERSPARK_DEFAULT_STUDY=$home/conf/paper.conf
[[ -n $master && $master != local* ]] || [[ -z $master && -n ${SPARK_HOME:-} ]] ||
  export SPARK_LOCAL_IP=${SPARK_LOCAL_IP:-127.0.0.1}

# The Python package offers the Spark of PySpark, which is then as local as the one that Maven fetches.
[[ -n ${SPARK_HOME:-} || -z ${HAMMERSPARK_PYSPARK:-} ]] || export SPARK_HOME=$HAMMERSPARK_PYSPARK

jar=$home/hammerspark.jar
if [[ -f $home/pom.xml ]]; then
  jar=$home/jobs/target/hammerspark.jar
  if jar_is_stale; then exclusively "$home/target/build.lock" build_jar; fi
fi

spark=${SPARK_HOME:-$cache/spark-$spark_version}
[[ -d ${SPARK_HOME:-/}/ ]] || fail "SPARK_HOME is $SPARK_HOME, which is not a folder" 2
[[ -n ${SPARK_HOME:-} || -f $spark/RELEASE ]] || exclusively "$spark/fetch.lock" fetch_spark
logging=-Dlog4j2.configurationFile=$home/conf/log4j2.properties

# Help needs no Spark. For a remote driver, the call is checked here and the study goes with it.
if [[ $class == "$main" ]]; then
  for argument in "${@:---help}"; do
    if [[ $argument == -h || $argument == --help || $argument == --version ]]; then
      exec "$java" "$logging" -cp "$jar:$spark/jars/*" "$main" "$@"
    fi
  done
  if [[ $deploy_mode == cluster ]]; then
    study=$(HAMMERSPARK_DEFAULT_STUDY=$home/conf/paper.conf "$java" "$logging" \
      -Dhammerspark.checkOnly=true -cp "$jar:$spark/jars/*" "$main" "$@")
    set -- "$@" ${study:+"$study"}
  fi
fi

call=(--conf spark.executorEnv.OPENBLAS_NUM_THREADS=1 ${spark_options[@]+"${spark_options[@]}"}
  --class "$class" "$jar" "$@")
vector=--add-modules=jdk.incubator.vector
if [[ -n ${SPARK_HOME:-} && -x $spark/bin/spark-submit ]]; then
  export SPARK_SUBMIT_OPTS="$vector \"$logging\" ${SPARK_SUBMIT_OPTS:-}"
  command=("$spark/bin/spark-submit" "${call[@]}")
elif [[ -f $spark/java-options ]]; then
  # A job of a few hundred logs spends a third of its time compiling, unless the compiler inlines less.
  # Vectors must still be inlined into the loops that use them, or each becomes an object.
  loops=hammerspark.estimators.numerics
  tuning=(-XX:InlineSmallCode=300 -XX:FreqInlineSize=70 -XX:MaxInlineLevel=6 -XX:CompileCommand=quiet
    "-XX:CompileCommand=inline,$loops.Lanes::*" "-XX:CompileCommand=inline,org.apache.commons.rng.*::"{'next*',sample}
    "-XX:CompileCommand=dontinline,$loops.VectorLoops::"{dot,addScaled,'sub*'}
    "-XX:CompileCommand=dontinline,$loops.*::*Tile")
  # Reading and writing classes is over once Spark is up, so the slow, optimising compiler gives it up.
  tuning+=("-XX:CompileCommand=MaxNodeLimit,"{org.apache.xbean,jdk.internal.org}'.*::*,1000')
  # Fresh memory is slow on first use, and short-lived arrays need little of a large heap.
  [[ -n $memory ]] || tuning+=(-XX:NewRatio=12)
  jvm=("@$spark/java-options" "$vector" "$logging" -XX:+UseParallelGC -XX:+UseTransparentHugePages
    -cp "$spark/jars/*$class_path"
    org.apache.spark.deploy.SparkSubmit)
  classes=$spark/classes-$("$java" -Xinternalversion | cksum | cut -d' ' -f1).jsa
  [[ -n $class_path || -e $classes.tried ]] || exclusively "$spark/fetch.lock" archive_classes
  export SPARK_SCALA_VERSION=${spark_version#*_}
  [[ $master != local-cluster* ]] || export SPARK_HOME=$spark
  [[ -z $memory || ${memory: -1} != [bB] ]] || memory=${memory%?}
  [[ $memory != *[0-9] ]] || memory+=m
  # Without --driver-memory, the heap is Java's own default: a quarter of the machine.
  command=("$java" ${memory:+"-Xmx$memory"} "${tuning[@]}" ${driver_options[@]+"${driver_options[@]}"}
    -XX:SharedArchiveFile="$classes" -Xlog:disable "${jvm[@]}" "${call[@]}")
else
  fail "SPARK_HOME is $spark, which has no bin/spark-submit" 2
fi

# The JVM has no switch for its notice about the Vector API.
exec "${command[@]}" 2> >(trap '' INT && grep --line-buffered -av '^WARNING: Using incubator' >&2)
