#!/usr/bin/env bash
# Installs the package into empty folders, from a tarball and from git, and uses it there as the docs say to.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
tools=$root/node_modules/.bin
scratch=$(mktemp -d)
trap 'wait; rm -rf "$scratch"' EXIT
export npm_config_audit=false npm_config_fund=false

try_installed() {
  npx --no-install sama-arena run paper-2x2-dense --episodes 20 --jobs 2 | tee table.txt
  grep -Eq '^SAMA\(PF\) +[0-9]' table.txt
  grep -Eq '^SAMA\(ExS-Net\) +[0-9]' table.txt
  node --input-type=module -e '
    import assert from "node:assert";
    import { run } from "sama-arena";
    const { results } = await run("example-2");
    assert.deepEqual(results.map(({ nsw }) => nsw.mean), [9, 8]);'
}

from_git() {
  cd "$scratch/git"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install "git+file://$root"
  try_installed
}

mkdir "$scratch/tarball" "$scratch/git"
from_git &
git_job=$!

npm pack --silent --pack-destination "$scratch"
npm start -- --episodes 2

# The tutorial goes first, since its own commands install the tarball.
cd "$scratch/tarball"
"$tools/jiti" "$root/scripts/docs/run.ts" "$root"/{docs/tutorial,README,docs/library,docs/plugins}.md
try_installed
cp -r "$root/test/consumer" .
"$tools/tsc" -p consumer
node consumer/dist/main.js

wait "$git_job"
