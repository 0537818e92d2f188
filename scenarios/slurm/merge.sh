#!/usr/bin/env bash
#SBATCH --job-name=tlsim-merge
#SBATCH --time=00:30:00
#
# Joins the shards in FOLDER into FOLDER.h5. See docs/long-runs.md.
#
#   sbatch --dependency=afterany:ARRAY_JOB_ID merge.sh FOLDER
set -euo pipefail
folder=${1%/}

exec tlsim merge -o "$folder.h5" "$folder"/shard-*.h5
