#!/bin/sh
# Usage: import.sh STORE FILE
# Checks one store's sales. Exits 4 if it had to leave rows out, and 8 if the file has not arrived.
set -eu
store=$1 file=$2

if [ ! -r "$file" ]; then
  echo "$store の売上ファイル $file が届いていません" >&2
  exit 8
fi

sleep 1 # A real file takes a while.
awk -F, -v OFS=, -v store="$store" -v work="out/work/$(basename "$file" .csv)" '
  NR == 1 { next }
  NF == 4 && $3 ~ /^[0-9]+$/ && $4 ~ /^[0-9]+$/ {
    print store, $1, $2, $3, $3 * $4 > (work ".ok")
    accepted++
    next
  }
  {
    print store, NR, $0 > (work ".ng")
    print FILENAME ":" NR ": 数量か単価が数値ではありません: " $0 | "cat >&2"
    rejected++
  }
  END {
    printf "%s: 取込 %d 件、除外 %d 件\n", store, accepted, rejected
    exit rejected ? 4 : 0
  }
' "$file"
