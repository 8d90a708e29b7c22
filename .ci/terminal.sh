#!/bin/sh
# Runs the dashboard in a real terminal. Installs Debian's tmux and redis-server if they are absent. Build first.
set -eu
cd "$(dirname "$0")/.."
if ! command -v tmux >/dev/null || ! command -v redis-server >/dev/null; then
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends tmux redis-server
fi
SAMA_TEST_TMUX=1 npx vitest run test/ui/terminal.test.ts
