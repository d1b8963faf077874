#!/bin/sh
# Writes Shift_JIS, as a program of its age does. It fails on a night with TROUBLE.
say() { printf '%s\n' "$@" | iconv -f UTF-8 -t SHIFT_JIS; }

say '入金消込を開始します。' '売掛残高 18,204 件を読み込みました。'
if [ -n "$TROUBLE" ]; then
  say 'E-2041 全銀ファイルを開けません: /data/zengin/NYUKIN.DAT' \
    '       銀行からの伝送が完了していない可能性があります。' \
    '       着信を確認してから再実行してください。更新はロールバック済みです。' >&2
  exit 8
fi
[ -n "$PRETEND" ] || sleep "$1"
say '入金 1,932 件のうち 1,932 件を消し込みました。'
