# Helpers for .ci/run.

scratch=$(mktemp -d)
service=
chmod a+x "$scratch"
trap 'stop_service; stop_postgres; rm -rf "$scratch"' EXIT

step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

install() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# The runner succeeds when its filters match nothing, so the count is checked too.
run_tests() {
  dotnet tests/Bondy.Tests/bin/Release/net10.0/Bondy.Tests.dll -noLogo -noColor "$@" | tee "$scratch/tests.log"
  grep -q 'Total: [1-9]' "$scratch/tests.log"
}

test_classes() {
  local filters=()
  for class; do filters+=(-class "$class"); done
  run_tests "${filters[@]}"
}

get() { curl -fsS --noproxy '*' "$@"; }

free_port() { python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'; }

# PostgreSQL refuses to run as root.
postgres_program() {
  local user=() folders=(/usr/lib/postgresql/*/bin)
  [ "$(id -u)" != 0 ] || user=(runuser -u postgres --)
  "${user[@]}" env -C / "${folders[-1]}/$1" -D "$scratch/postgres/data" "${@:2}" >/dev/null
}

# Starts a new server on loopback, and sets $postgres to its connection string.
start_postgres() {
  local port
  port=$(free_port)
  mkdir -m a+rwx "$scratch/postgres"
  postgres_program initdb --auth=trust --username=bondy --encoding=UTF8 --no-locale
  postgres_program pg_ctl start --wait --log "$scratch/postgres/log" -o "-p $port -h 127.0.0.1 -k ''"
  postgres="Host=127.0.0.1;Port=$port;Username=bondy;Database=postgres"
}

stop_postgres() { [ -z "${postgres:-}" ] || postgres_program pg_ctl stop --mode=fast; }

# Starts the command, by default on an empty embedded store, waits until it is ready, and sets $url.
start_service() {
  url="http://127.0.0.1:$(free_port)"
  Bondy__DataDirectory=$(mktemp -d -p "$scratch") "$@" --urls "$url" >"$scratch/service.log" 2>&1 &
  service=$!
  curl -fs --noproxy '*' --retry 60 --retry-delay 1 --retry-all-errors -o /dev/null "$url/health" || { cat "$scratch/service.log"; return 1; }
}

stop_service() {
  [ -z "$service" ] || { kill "$service" && wait "$service"; } || true
  service=
}

# check_reviews SUITE... -- COMMAND...
check_reviews() { check_service reviews.py "$@"; }

# conform SUITE... -- COMMAND...
conform() { check_service conformance.py "$@"; }

check_service() {
  local tool=$1 suites=()
  shift
  while [ "$1" != -- ]; do suites+=("$1"); shift; done
  shift
  start_service "$@"
  python3 "../shared/tools/$tool" "${suites[@]}" --url "$url" --key "${key:-any}"
  stop_service
}
