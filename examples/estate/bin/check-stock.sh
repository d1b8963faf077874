#!/bin/sh
# Ends with a warning on a night with TROUBLE.
sh bin/step.sh "$1"
[ -z "$TROUBLE" ] || { echo 'WARN  3 品目で帳簿在庫と実在庫が一致しません（大阪倉庫）' >&2; exit 4; }
