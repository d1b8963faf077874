#!/bin/sh
# Prints the morning report. Fails if the two totals disagree.
set -eu

echo "売上日報 $AJSEXDATE"
awk -F, '
  FNR == 1 { part++; printf "\n[%s別]\n", $1; next }
  { total[part] += $3; printf "%8d 円  %s\n", $3, $1 }
  END {
    printf "\n%8d 円  合計\n", total[1]
    if (total[1] == total[2]) exit 0
    print "店舗別と商品別の合計が一致しません" | "cat >&2"
    exit 8
  }
' out/by-store.csv out/by-product.csv

if [ -f out/rejected.csv ]; then
  awk 'END { print "\n除外した " NR - 1 " 件は rejected.csv にあります。" }' out/rejected.csv
fi
