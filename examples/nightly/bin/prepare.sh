#!/bin/sh
# Clears away the files of the last run.
set -eu

mkdir -p out/work
rm -f out/*.csv out/*.txt out/work/*
echo "$AJSEXDATE の処理を開始します（${AJSEXECID}）"
