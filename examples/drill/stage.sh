#!/bin/sh
# Stages the bad night of docs/guide/runbook.md as /drill, in a service that is running.
set -eu
dir=$(cd "$(dirname "$0")" && pwd)

ajsdefine "$dir/drill.def"
rm -f "$dir/sales.ready"
ajsentry -n /drill/stock /drill/billing
ajsentry -n -w -c "AJS2DIR:$dir" /drill/sales /drill/rates /drill/payments
