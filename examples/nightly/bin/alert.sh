#!/bin/sh
# The recovery job. A real one would page the operator on call.
set -eu

echo "$AJSEXDATE の ${AJSNETNAME}（${AJSEXECID}）で、売上の取込が異常終了しました。"
echo "原因を取り除いてから、ajsrerun で再実行してください。"
