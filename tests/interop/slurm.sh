#!/bin/bash
# --shard auto and the shipped sbatch script on a real Slurm of one node. It has no
# authentication, which is safe only because nothing else can reach its network namespace.
# shellcheck source=tests/interop/launchers.bash
source "$(dirname "$0")/launchers.bash" slurm "$@"

# Slurm's address look-up ignores a machine whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
mkdir state spool
export SLURM_CONF=$scratch/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=interop
SlurmctldHost=localhost
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
MailProg=/bin/true
NodeName=localhost CPUs=4
PartitionName=all Nodes=localhost Default=YES
CONF
PATH=$PATH:/usr/sbin
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D -N localhost >slurmd.log 2>&1 &

# usage: await WHAT COMMAND...
await() {
    for _ in $(seq 240); do
        ! "${@:2}" || return 0
        sleep 0.5
    done
    fail "waited two minutes for $1: $(tail slurmctld.log slurmd.log)"
}
node_is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
await "the node" node_is_idle

# usage: as_job SBATCH_FLAG... -- COMMAND...
as_job() {
    local flags=()
    while [ "$1" != -- ]; do
        flags+=("$1")
        shift
    done
    printf '#!/bin/sh\nexec "$@"\n' >job.sh
    sbatch "${flags[@]}" --output=job.log job.sh "${@:2}" && await "the job" queue_is_empty
}

launch srun 3 srun --ntasks=3
launch array-from-0 3 as_job --array=0-2 --
launch array-with-step 3 as_job --array=10-20:4 --
launch array-of-srun 4 as_job --array=1-2 --ntasks=2 -- srun

as_job --array=1,2,7 -- "$SCLSIM" run batch.yaml --out uneven --shard auto >/dev/null
grep -q "not evenly spaced" job.log || fail "an array with uneven indices took shares"
as_job --ntasks=2 -- "$SCLSIM" run batch.yaml --out alone --shard auto >/dev/null
grep -q "not started by" job.log || fail "a job's script took itself for one of two tasks"
echo "ok: refused with uneven indices, and without srun"

bash "$root/experiments/slurm/sclsim.sbatch" 5 batch.yaml 'my 100% batch' --set seed=1 >log 2>&1 ||
    fail "$(cat log)"
await "the merge" queue_is_empty
expect_whole 'my 100% batch' 5
[ -s 'my 100% batch/report.html' ] || fail "the merge job drew no report"
