#!/bin/sh
# Opens each kind of report in headless Chromium. Installs Debian's chromium if there is no browser.
set -eu
cd "$(dirname "$0")/.."
if [ -z "${SAMA_TEST_CHROMIUM:-}" ] && ! command -v chromium >/dev/null; then
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium fonts-liberation
fi
SAMA_TEST_CHROMIUM=${SAMA_TEST_CHROMIUM:-$(command -v chromium)}
export SAMA_TEST_CHROMIUM
npx vitest run test/ui/page/browser.test.ts
