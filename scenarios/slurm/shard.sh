#!/usr/bin/env bash
#SBATCH --job-name=tlsim-shard
#SBATCH --cpus-per-task=4
#SBATCH --time=02:00:00
#SBATCH --requeue
#
# One shard of a run, as a task of a job array. See docs/long-runs.md.
#
#   sbatch --array=1-20 shard.sh SCENARIO FOLDER 20 [OPTIONS OF tlsim run]
#
# The number of shards is given apart from the array, so that a few can be submitted again.
set -euo pipefail
scenario=$1 folder=$2 shards=$3
shift 3

mkdir -p "$folder"
# --resume starts a shard that is new, and goes on with one that was stopped.
exec tlsim run "$scenario" --shard "$SLURM_ARRAY_TASK_ID/$shards" --resume \
    --threads "${SLURM_CPUS_PER_TASK:-1}" -o "$folder/shard-$SLURM_ARRAY_TASK_ID.h5" "$@"
