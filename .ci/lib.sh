# Helpers for .ci/run.

scratch=$(mktemp -d)
service=
trap 'stop_service; rm -rf "$scratch"' EXIT

step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

install() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

get() { curl -fsS --noproxy '*' "$@"; }

free_port() { python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'; }

# Starts the command on an empty embedded store, waits until it is ready, and sets $url.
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

# conform SUITE... -- COMMAND...
conform() {
  local suites=()
  while [ "$1" != -- ]; do suites+=("$1"); shift; done
  shift
  start_service "$@"
  python3 ../shared/tools/conformance.py "${suites[@]}" --url "$url" --key "${key:-any}"
  stop_service
}
