# What mpi.sh and slurm.sh share. Sourcing it with a group of cmake/packages.txt installs that
# group, starts the script again in namespaces of its own, and enters a scratch folder with
# batch.yaml and its results from one process, in whole/.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export SCLSIM=$root/build/sclsim

if [ "${2:-}" != --inside ]; then
    sh "$root/cmake/packages.sh" "$1"
    as_root=()
    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    # The network has only loopback, and every process ends with the script.
    exec "${as_root[@]}" unshare --net --uts --pid --mount-proc --kill-child bash "$0" --inside
fi

ip link set lo up
hostname localhost
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cat >batch.yaml <<'YAML'
format: 1
name: batch
duration: 5s
replications: 3
nodes: {saw: {}, panel: {}}
network: {topology: direct, loss: 0.1}
connections:
  estop: {provider: saw, consumer: panel, mapper: pubsub, timeout: 40ms}
functions:
  stop: {connections: [estop], response_time: 1s}
sweep:
  connections.estop.timeout: [20ms, 30ms, 40ms, 50ms]
YAML
"$SCLSIM" run batch.yaml --out whole --no-report >/dev/null 2>&1

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# usage: expect_whole FOLDER SHARDS
# The folder has that many shards, which share no run, and their merge equals whole/.
expect_whole() {
    local folder=$1 shards=$2 runs=0 number view
    for number in $(seq "$shards"); do
        runs=$((runs + $("$SCLSIM" export "$folder/shard-$number-of-$shards" runs 2>/dev/null |
            tail -n +2 | wc -l)))
    done
    [ "$runs" -eq 12 ] || fail "the shards of $folder hold $runs runs, not 12"
    for view in runs connection_results rtt_histogram verdicts; do
        cmp <("$SCLSIM" export "$folder" $view) <("$SCLSIM" export whole $view) ||
            fail "$view of $folder differs from one process's"
    done
    echo "ok: $folder, $shards shards"
}

# usage: launch FOLDER SHARDS LAUNCHER...
launch() {
    local folder=$1 shards=$2
    shift 2
    { "$@" "$SCLSIM" run batch.yaml --out "$folder" --shard auto &&
        "$SCLSIM" merge "$folder" "$folder" --no-report; } >log 2>&1 || fail "$folder: $(cat log)"
    expect_whole "$folder" "$shards"
}
