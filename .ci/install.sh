#!/usr/bin/env bash
# Installs the package into empty folders, from a tarball and from git, and uses it there.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

try_from() {
  cd "$(mktemp -d -p "$scratch")"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --no-audit --no-fund "$1"
  npx --no-install sama-arena run paper-2x2-dense --jobs 2 | tee table.txt
  grep -Eq '^SAMA\(PF\) +[0-9]' table.txt
  grep -Eq '^SAMA\(ExS-Net\) +[0-9]' table.txt
  node --input-type=module -e '
    import assert from "node:assert";
    import { run } from "sama-arena";
    const { results } = await run("example-2");
    assert.deepEqual(results.map(({ nsw }) => nsw.mean), [9, 8]);'
}

npm pack --silent --pack-destination "$scratch"
(try_from "$scratch"/sama-arena-*.tgz)
(try_from "git+file://$root")
