#!/bin/sh
# Joins the stores' checked rows. out/work/rejected exists only if a row was left out.
set -eu

{
  echo '店舗,伝票番号,商品,数量,金額'
  cat out/work/*.ok
} > out/sales.csv

for file in out/work/*.ng; do
  if [ -f "$file" ]; then cat "$file" >> out/work/rejected; fi
done
awk 'END { print NR - 1 " 件を out/sales.csv にまとめました" }' out/sales.csv
