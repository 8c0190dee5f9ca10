#!/bin/sh
# One task of subsea mosaic --slurm. All that a user has named comes as arguments, and never as part of this text.
folder=$1 program=$2 shares=$3 task=$4
shift 4

if [ "$task" = merge ]; then
  exec "$program" merge --json "$folder" "$@" >"$folder/0.json" 2>"$folder/0.log"
fi

# A share that had to skip a bad file fails, and is done all the same. So its file decides whether the merge starts.
share=$SLURM_ARRAY_TASK_ID
"$program" mosaic --json --partial "$share/$shares" -o "$folder/$share.partial" "$@" \
  >"$folder/$share.json" 2>"$folder/$share.log"
test -f "$folder/$share.partial"
