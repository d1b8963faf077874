#!/bin/sh
# Prints the rows that the stores have to correct.
set -eu

echo '店舗,行,伝票番号,商品,数量,単価'
cat out/work/rejected
