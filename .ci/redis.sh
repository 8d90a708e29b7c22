#!/usr/bin/env bash
# Runs the tests that need Redis, against a server of their own on loopback. Build first.
set -euo pipefail
cd "$(dirname "$0")/.."

if ! command -v redis-server >/dev/null; then
  as_root=()
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends redis-server
fi

port=$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(`${s.address().port}`); s.close(); })')
folder=$(mktemp -d)
redis-server --bind 127.0.0.1 --port "$port" --save "" --dir "$folder" >"$folder/log" &
server=$!
trap 'kill "$server" 2>/dev/null || true; wait "$server" || true; rm -rf "$folder"' EXIT

until grep -qs "Ready to accept connections" "$folder/log"; do
  kill -0 "$server" 2>/dev/null || { cat "$folder/log" >&2; exit 1; }
  sleep 0.1
done

SAMA_TEST_REDIS="redis://127.0.0.1:$port" npx vitest run --no-file-parallelism test/runner/redis
