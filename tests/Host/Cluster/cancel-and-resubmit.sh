#!/usr/bin/env bash
# Submits a study as two shards, cancels the second while it runs, and submits again.
# Usage: cancel-and-resubmit.sh COVAR.dll STUDY FOLDER
set -euo pipefail
submit=(dotnet "$1" submit "$2" --out "$3" --shards 2 --cpus 1 --time 10 --partition main)

await() {
  for _ in $(seq 3000); do "$@" && return; sleep 0.05; done
  squeue; cat "$folder"/logs/*; echo "Gave up waiting for: $*"; exit 1
}
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
second_shard_has_a_part() { local parts=("$folder"/shards/2/parts/*.zip); [[ -e ${parts[0]} ]]; }
folder=$3

array=$("${submit[@]}" | sed -n 's/^Submitted the shards as job array //p')
await second_shard_has_a_part
scancel "${array}_2"
await queue_is_empty

"${submit[@]}"
await queue_is_empty
"${submit[@]}"
