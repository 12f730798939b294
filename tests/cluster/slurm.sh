#!/bin/bash
# Usage: slurm.sh PROGRAM
# Starts a one-node Slurm whose configuration, key, sockets and state are in a temporary folder.
# Campaigns run on it as four shards, and their reports must equal those of unsharded runs.
set -euo pipefail
PATH=$PATH:/usr/sbin
XTLCHECK=$(realpath "$1")
root=$(realpath "$(dirname "$0")/../..")

fail() {
    echo "slurm.sh: $1" >&2
    exit 1
}

# Slurm listens either everywhere or at the host name's address, so that has to be loopback.
host=$(hostname -s)
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }') || true
if [[ $address != 127.* ]]; then
    [[ $(hostname) != localhost ]] || fail "localhost is not a loopback address"
    unshare --uts true || fail "the host name is not a loopback address; run as root, to be given one"
    exec unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$0" "$XTLCHECK"
fi

work=$(mktemp -d /tmp/xtlcheck-slurm-XXXXXX)
daemons=()
finish() {
    local code=$? pid
    trap '' INT TERM
    if ((code != 0)); then
        tail -n 15 "$work"/*.log "$work"/slurm-*.out >&2 || true
        ((${#daemons[@]} < 3)) || timeout 10 scancel --name=xtlcheck || true
    fi
    for pid in "${daemons[@]}"; do
        kill "$pid" 2>/dev/null || true
        wait "$pid" || true
    done
    rm -rf "$work"
    exit "$code"
}
trap finish EXIT
trap 'exit 1' INT TERM
chmod 755 "$work"
cd "$work"

# Nothing from a cluster that the caller works on may reach these commands.
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}" "${!SINFO_@}" "${!SCANCEL_@}" XTLCHECK_SHARDS
export XTLCHECK SLURM_CONF=$work/slurm.conf

port=$((20000 + $$ % 5000 * 2))
while [[ -n $(ss -Htan "sport = :$port or sport = :$((port + 1))") ]]; do
    port=$((port + 2))
done

mkdir state spool
cat >slurm.conf <<END
ClusterName=xtlcheck
SlurmctldHost=$host($address)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node NodeHostname=$host NodeAddr=$address CPUs=4
PartitionName=main Nodes=node Default=YES MaxTime=5 State=UP
END

await() {
    local what=$1 deadline=$((SECONDS + 90))
    shift
    until "$@"; do
        ((SECONDS < deadline)) || fail "gave up waiting for $what"
        sleep 0.2
    done
}

# The last to start is the first to be stopped.
start() {
    "$@" >"$1.log" 2>&1 &
    daemons=("$!" "${daemons[@]}")
}

listens() { [[ -n $(ss -Htln "sport = :$1") ]]; }
node_is_idle() { [[ $(sinfo --noheader --format=%t) == idle ]]; }
queue_is_empty() { local jobs && jobs=$(squeue --noheader) && [[ -z $jobs ]]; }

(umask 077 && head -c 128 /dev/urandom >munge.key)
start munged --foreground --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munged.pid" --seed-file="$work/munged.seed"
await munged test -S munge.socket
start slurmctld -D -c
await slurmctld listens "$port"
start slurmd -D -N node
await slurmd listens $((port + 1))
exposed=$(ss -Htln "sport = :$port or sport = :$((port + 1))" | awk '$4 !~ /^127\./')
[[ -z $exposed ]] || fail "Slurm listens beyond loopback: $exposed"
await "the node" node_is_idle

cp -R "$root/corpus" corpus
batch=$root/packaging/xtlcheck.sbatch

# Usage: submit OUT TASKS COMMAND [ARGUMENT...]. Prints the number of the job that merges.
submit() {
    local out=$1 tasks=$2 job
    shift 2
    job=$(sbatch --parsable --array="$tasks" "$batch" "$out" "$@")
    sbatch --parsable --dependency="afterany:$job" "$batch" "$out" report
}

expect_exit() {
    scontrol show job "$1" | grep -w "ExitCode=$2:0" >/dev/null || fail "job $1 did not exit with $2"
}

# Usage: expect_unsharded OUT COMMAND [ARGUMENT...]
expect_unsharded() {
    local out=$1
    shift
    "$XTLCHECK" "$@" --out "$out/whole" >/dev/null 2>&1
    "$XTLCHECK" report "$out/whole" --out "$out/whole-report" >/dev/null
    [[ -f $out/shard-4/result.json ]] || fail "$* did not run as four shards"
    diff -r "$out/report" "$out/whole-report" || fail "the shards of '$*' differ from the whole"
    echo "four shards of '$*' through Slurm give the unsharded report"
}

checked=$(submit checked 1-4 check corpus)
fuzzed=$(submit fuzzed 0-3 fuzz --cases 400 --seed 7)
lacking=$(XTLCHECK_SHARDS=4 submit lacking 1,2,4 fuzz --cases 40)
await "the jobs" queue_is_empty

expect_exit "$checked" 0
expect_exit "$fuzzed" 0
expect_unsharded checked check corpus
expect_unsharded fuzzed fuzz --cases 400 --seed 7
expect_exit "$lacking" 2
grep -q 'shard 3/4 of this campaign is missing' "slurm-$lacking.out" || fail "a lost task went unnoticed"
echo "a task that never ran makes the merge fail"
