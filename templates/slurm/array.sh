#!/bin/bash
# Computes a study as a job array. Its tasks need no network and no certificates.
#
#   sbatch slurm/array.sh study.toml               # options such as --plugin may follow
#   wsn merge results/study-parts/* --out results/study
#
# A task that runs out of time keeps its finished runs. Submit it again to continue it,
# for example tasks 3 and 7:
#
#   sbatch --array=3,7 slurm/array.sh study.toml
#
#SBATCH --job-name=wsn
#SBATCH --array=1-16
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=1G
#SBATCH --time=02:00:00

# Keep this equal to the last number of --array above.
parts=16

set -eu
study=${1:?Name the study, as in: sbatch slurm/array.sh study.toml}
shift

# exec lets Slurm's signal at the time limit reach wsn.
exec wsn sweep "$study" --part "$SLURM_ARRAY_TASK_ID/$parts" --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
