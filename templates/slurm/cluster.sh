#!/bin/bash
# Starts a worker on each node of the job, and computes a study or one large run on them.
#
#   sbatch slurm/cluster.sh sweep study.toml
#   sbatch slurm/cluster.sh run million.toml
#
# The work starts as soon as one worker is ready, and late nodes join it. Each worker takes any free
# port, and tells the others of it through a file. So submit this from a folder that all nodes share.
#
#SBATCH --job-name=wsn
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=8
#SBATCH --mem-per-cpu=1G
#SBATCH --time=02:00:00

# The folder with ca.pem, cert.pem and key.pem. It is made on first use, if it is missing.
tls=${WSN_TLS:-$HOME/wsn-tls}

# The workers need your plugins too, as in: plugins=(--plugin my_scheduler.py)
plugins=()

seconds_to_wait_for_first_worker=600

set -u
: "${1:?Name the command, as in: sbatch slurm/cluster.sh sweep study.toml}"

make_certificates() (
  set -e -o pipefail
  umask 077
  made=$(mktemp -d "$tls.XXXXXX")
  cd "$made"
  openssl req -x509 -newkey rsa:3072 -nodes -days 3650 -subj /CN=wsn-authority -keyout ca.key -out ca.pem
  openssl req -newkey rsa:3072 -nodes -subj /CN=wsn-worker -keyout key.pem |
    openssl x509 -req -CA ca.pem -CAkey ca.key -CAcreateserial -days 3650 -out cert.pem
  rm -f ca.key ca.srl
  cd - >/dev/null
  mv -T "$made" "$tls" || rm -r "$made" # Another job was quicker.
)

# Prints the workers that are ready, as --join takes them.
addresses() {
  cat "$meeting"/*.log | sed -n 's/^ready at \([^ ]*\) .*/\1/p' | sort -u | paste -s -d ,
}

# The first worker founds the cluster, and the others wait a minute for its address. One that fails tries again.
work() {
  local log=$meeting/$SLURM_PROCID.log known
  for _ in 1 2 3; do
    if ! mkdir "$meeting/founder" 2>/dev/null; then
      for _ in $(seq 60); do [[ -z $(addresses) ]] || break; sleep 1; done
    fi
    known=$(addresses)
    wsn node --port 0 --host "$SLURMD_NODENAME" ${known:+--join "$known"} --tls "$tls" "$@" >>"$log" && break
  done
}

[[ -e $tls ]] || make_certificates 2>/dev/null
[[ -e $tls ]] || { echo "Cannot make certificates in $tls. Check that openssl is installed." >&2; exit 1; }
meeting=$(mktemp -d "$PWD/.wsn-workers-XXXXXX") || exit 1
touch "$meeting/none.log"
export tls meeting
export -f addresses work

# A node that fails must not take the others with it.
srun --overlap --no-kill --kill-on-bad-exit=0 --wait=0 --export=ALL --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" \
  bash -c 'work "$@"' worker ${plugins[@]+"${plugins[@]}"} &
workers=$!
trap 'kill "$workers" 2>/dev/null; wait; rm -r "$meeting"' EXIT

for _ in $(seq "$seconds_to_wait_for_first_worker"); do
  [[ -z $(addresses) ]] && kill -0 "$workers" 2>/dev/null || break
  sleep 1
done
[[ -n $(addresses) ]] || { echo "No worker has started. Their messages are above." >&2; exit 1; }

# One run is cut into tiles at its start, so those that are nearly ready should be there by then.
for _ in $(seq 20); do
  [[ $(addresses | tr , '\n' | wc -l) -lt $SLURM_NNODES ]] || break
  sleep 1
done

wsn "$@" --join "$(addresses)" --host "$SLURMD_NODENAME" --tls "$tls" ${plugins[@]+"${plugins[@]}"}
