#!/bin/sh
# Stands in for a batch program: works for about $1 seconds, and says how far it has come.
# With PRETEND set it takes no time, for the nights that are played before the demo opens.
seconds=$1
steps=$((seconds / 2))
[ "$steps" -le 400 ] || steps=400
[ "$steps" -ge 2 ] || steps=2
[ -z "$PRETEND" ] || [ "$steps" -le 12 ] || steps=12

echo "INFO  ${AJSJOBNAME##*/} started"
step=1
while [ "$step" -le "$steps" ]; do
  [ -n "$PRETEND" ] || sleep $((seconds / steps))
  printf 'INFO  commit %3d/%d  %8d rows\n' "$step" "$steps" $((step * 4173))
  step=$((step + 1))
done
echo "INFO  ${AJSJOBNAME##*/} finished"
