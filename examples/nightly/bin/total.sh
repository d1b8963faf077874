#!/bin/sh
# Usage: total.sh COLUMN
# Prints quantity and amount for each value of a column of out/sales.csv, largest amount first.
set -eu

sleep 1 # A real file takes a while.
echo "$1,数量,金額"
awk -F, -v OFS=, -v name="$1" '
  NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) key = i; next }
  { quantity[$key] += $4; amount[$key] += $5 }
  END { for (value in amount) print value, quantity[value], amount[value] }
' out/sales.csv | sort -t, -k3,3nr
