#!/bin/bash
# usage: bash sclsim.sbatch SHARDS SCENARIO DIR [--set PATH=VALUE | --engine E | --trace | --pcap]...
#
# Submits a Slurm array of SHARDS tasks, and a job that merges them into DIR once all have ended,
# however they ended. Call it again to make whatever is missing. It prints the two job IDs.
# Adapt the lines below to your cluster. SCLSIM names the program, if that is not on the PATH.
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=08:00:00
set -eu
sclsim=${SCLSIM:-sclsim}

case ${1:-} in
--as-shard) exec "$sclsim" run --shard auto --out "$3" "${@:4}" -- "$2" ;;
--as-merge)
    # Shards that were refused, or never started, leave older results that merge well. So `run`
    # holds them against the scenario before it prints the verdicts and draws the report.
    "$sclsim" merge --no-report -- "$3" "$3" >/dev/null
    exec "$sclsim" run --out "$3" "${@:4}" -- "$2"
    ;;
esac

if [ $# -lt 3 ] || ! [[ $1 =~ ^[1-9][0-9]*$ ]]; then
    sed -n '2s/^# //p' "$0" >&2
    exit 2
fi
shards=$1 scenario=$2 folder=$3
shift 3
if [[ $folder == *\\* ]]; then
    echo "Slurm cannot write logs into a folder with a backslash in its name" >&2
    exit 2
fi

# A mistake should show now, not after hours in the queue.
settings=() for_merge=()
for word in "$@"; do
    [ "$word" = --pcap ] || for_merge+=("$word")
    [ "$word" = --trace ] || [ "$word" = --pcap ] || settings+=("$word")
done
"$sclsim" validate "${settings[@]}" -- "$scenario" >&2

mkdir -p -- "$folder/logs"
logs=${folder//%/%%}/logs
array=$(sbatch --parsable --job-name=sclsim --array="1-$shards" --output="$logs/shard-%a.log" \
    "$0" --as-shard "$scenario" "$folder" "$@")
array=${array%%;*}
merge=$(sbatch --parsable --job-name=sclsim-merge --dependency="afterany:$array" \
    --output="$logs/merge.log" "$0" --as-merge "$scenario" "$folder" "${for_merge[@]}")
echo "$array ${merge%%;*}"
