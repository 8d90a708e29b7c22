#!/bin/sh
# Runs public traces through the built command line, and checks their sizes and totals against the
# published ones. The traces are not part of the repository.
set -eu
cd "$(dirname "$0")/.."
data=../shared/data
if [ ! -d "$data" ]; then
  echo "Real traces: skipped, since $data is absent."
  exit 0
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Sums the demands that were really played, from the log. One expected total is the sum over all resources.
summary='
  const { readFileSync } = require("node:fs");
  const [folder, expected] = process.argv.slice(1);
  const { agents, resources, rounds } = JSON.parse(readFileSync(`${folder}/result`, "utf8")).scenario;
  const records = readFileSync(`${folder}/log`, "utf8").trim().split("\n").map((line) => JSON.parse(line));
  const rows = records.filter(({ type }) => type === "episode").flatMap(({ demands }) => demands.flat());
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const totals = rows[0].map((_, m) => sum(rows.map((row) => row[m])));
  console.log(`${agents}x${resources}x${rounds}`, expected.includes("+") ? totals.join("+") : String(sum(totals)));
'

run() {
  file=$1
  shift
  rm -f "$scratch/log"
  node dist/cli/main.js run "$data/$file" "$@" --mechanism sama:pf --effort none --json --log "$scratch/log" \
    >"$scratch/result" 2>"$scratch/messages"
}

fail() {
  cat "$scratch/messages" >&2
  echo "$file: $1" >&2
  exit 1
}

check() {
  expected=$1
  shift
  run "$@" || fail "did not run"
  found=$(node -e "$summary" "$scratch" "$expected")
  [ "$found" = "$expected" ] || fail "expected $expected, found $found"
  echo "$file: $found"
}

check "21x2x98 1520503+178499" italy-hospital-beds/dpc-covid19-ita-regioni_first-wave.csv \
  --round data --agent denominazione_regione --quantity ricoverati_con_sintomi,terapia_intensiva
check "4x10x744 2032277" snowflake-vm-demand/hourly_normalized_2024-01.csv \
  --round USAGE_HOUR --agent REGION_NUM --resource INSTANCE_TYPE --quantity NORM_USAGE
check "25x1x181 180576" helios-gpu-quotas/Earth_gpu_number.csv --round date

set -- italy-vaccine-deliveries/consegne-vaccini-latest.csv \
  --round data_consegna --agent reg --resource forn --quantity numero_dosi
status=0
run "$@" || status=$?
[ "$status" = 2 ] && grep -q "56 negative" "$scratch/messages" || fail "its 56 negative rows were not refused"
check "21x7x671 161089613" "$@" --negatives zero

# A job log needs only its capacity. The shares of demand met, and what user 4 gets, are an independent implementation's.
file=nasa-ipsc-jobs/NASA-iPSC-1993-3.1-cln.swf.gz
node dist/cli/main.js audit "$data/$file" --capacity 40 --json >"$scratch/result" 2>"$scratch/messages" || fail "did not run"
found=$(node -e '
  const { results } = JSON.parse(require("node:fs").readFileSync(process.argv[1], "utf8"));
  const describe = ({ mechanism, demandMet, agents, verdict }) =>
    `${mechanism} ${(100 * demandMet.mean).toFixed(2)}% ${(1985.3055 * agents[3].demandMet.mean).toFixed(1)} ${verdict}`;
  console.log(results.map(describe).join("; "));
' "$scratch/result")
expected="independent:quota 7.66% 48.8 no-exploit-found; independent:max-min 60.84% 960.0 no-exploit-found;"
expected="$expected fair-share:max-min 60.84% 580.7 exploitable; karma 60.84% 584.2 exploitable"
[ "$found" = "$expected" ] || fail "expected $expected, found $found"
echo "$file: $found"

# Whole jobs. The figures for KTH are an independent implementation's: user 14 waits 4.35 hours, and half as long with a
# second account. The others are the published totals of work, in processor-days.
queue() {
  file=$1 claim=$2
  shift 2
  node dist/cli/main.js queue "$data/$file" "$@" --json --schedule "$scratch/schedule" >"$scratch/result" 2>"$scratch/messages" ||
    fail "did not run as a queue"
  node -e '
    const { readFileSync } = require("node:fs");
    const [folder, claim] = process.argv.slice(1);
    const { users: [user], exploit } = JSON.parse(readFileSync(`${folder}/result`, "utf8")).results[0];
    const rows = readFileSync(`${folder}/schedule`, "utf8").trim().split("\n").slice(1).map((row) => row.split(","));
    const days = rows.reduce((total, [, , , size, , start, end]) => total + (size * (end - start)) / 86400, 0);
    const near = (value, expected, tolerance) => Math.abs(value - expected) <= tolerance;
    process.exit(eval(claim) ? 0 : 1);
  ' "$scratch" "$claim" || fail "as a queue, it is false that $claim"
  echo "$file: $claim"
}

queue kth-sp2-jobs/KTH-SP2.swf.gz "rows.length === 28481 && near(user.meanWait.mean / 3600, 4.35, 0.3) && near(exploit.waitChange, -0.5, 0.08)" \
  --user 14 --attack second-account --effort quick
queue wagap-jobs/wagap-2013.swf.gz "rows.length === 17898 && near(days, 111658, 1)" --capacity 2176 --bad-rows skip --effort none
columns=$(grep '^JobID|' "$data/xdmod-slurm-jobs/SOURCE.txt")
queue xdmod-slurm-jobs/phillips.log.gz "near(days, 490.333, 0.001)" --columns "$columns" --effort none
queue xdmod-slurm-jobs/phillips.log.gz "near(days, 21.1, 0.05)" --columns "$columns" --effort none --resource gpu
