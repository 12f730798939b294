#!/bin/sh
#SBATCH --job-name=xtlcheck
#
# As a job array, runs one shard in each task, into OUT/shard-K:
#     job=$(sbatch --parsable --array=1-4 xtlcheck.sbatch OUT fuzz --cases 1000000)
# As a plain job, merges them into OUT/report. A shard that is missing is an error:
#     sbatch --dependency=afterany:$job xtlcheck.sbatch OUT report
#
# XTLCHECK names the program, if it is not on PATH. To run some tasks again, give the size of the
# whole array, which counted from 1: XTLCHECK_SHARDS=4 sbatch --array=3 ...
set -eu

refuse() {
    echo "xtlcheck.sbatch: error: $1" >&2
    exit 2
}

[ $# -ge 2 ] || refuse "usage: sbatch [--array=1-N] xtlcheck.sbatch OUT check|fuzz|report [ARGUMENT...]"
program=${XTLCHECK:-xtlcheck}
out=$1
command=$2
shift 2

if [ "$command" = report ]; then
    exec "$program" report "$out"/shard-* --out "$out/report" "$@"
fi

[ -n "${SLURM_ARRAY_TASK_ID:-}" ] || refuse "submit $command as a job array, with --array=1-N"
if [ -n "${XTLCHECK_SHARDS:-}" ]; then
    index=$SLURM_ARRAY_TASK_ID
    count=$XTLCHECK_SHARDS
else
    index=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
    count=$((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1))
fi

# If this task is killed, an earlier campaign's result must not stand in for it.
rm -f "$out/shard-$index/result.json"
exec "$program" "$command" --shard "$index/$count" --out "$out/shard-$index" \
    --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@"
