# Checks the Compose file with its client, and runs the Dockerfile's own commands without a Docker engine.

check_compose() {
  POSTGRES_PASSWORD=p BONDY_KEY=k docker-compose config --quiet
  for only in POSTGRES_PASSWORD BONDY_KEY; do
    if env -u POSTGRES_PASSWORD -u BONDY_KEY $only=x docker-compose --env-file /dev/null config --quiet 2>/dev/null; then
      echo "Compose accepts $only alone, so a secret has a default." && return 1
    fi
  done
}

# Reads the JSON list that ends the Dockerfile's line into the named array.
dockerfile_list() { mapfile -t "$1" < <(sed -n "s/^$2 [^[]*\[/[/p" Dockerfile | python3 -c 'import json, sys; print(*json.load(sys.stdin), sep="\n")'); }

check_dockerfile() {
  local image=$scratch/image root=$PWD entrypoint command health settings user=() status=0
  dockerfile_list entrypoint ENTRYPOINT
  dockerfile_list command CMD
  dockerfile_list health HEALTHCHECK
  read -ra settings < <(sed -n 's/^ENV //p' Dockerfile)

  # Only what .dockerignore lets through.
  mkdir -p "$image/source" "$image/data"
  git ls-files -z -- $(sed -n 's/^!//p' .dockerignore) | xargs -0 cp --parents -t "$image/source"
  (cd "$image/source" && eval "$(sed -n 's/^RUN \(dotnet publish.*\)/\1/p' "$root/Dockerfile")")
  mv "$image/source/app" "$image"
  chmod a+rwx "$image/data"
  [ "$(id -u)" != 0 ] || user=(setpriv --reuid 1654 --regid 1654 --clear-groups)
  local run=("${user[@]}" env -C "$image" HOME="$image/data" DOTNET_ROOT="$(dirname "$(readlink -f "$(command -v dotnet)")")" "${settings[@]}")

  # As it stands it has no key, so it must refuse to listen beyond loopback.
  timeout 60 "${run[@]}" "${entrypoint[@]}" "${command[@]}" >"$scratch/refusal.txt" 2>&1 || status=$?
  [ $status = 1 ]
  grep 'bondy keys create' "$scratch/refusal.txt"

  local key
  key=$("${run[@]}" "${entrypoint[@]}" keys create)
  start_service "${run[@]}" "${entrypoint[@]}" "${command[@]}"
  ASPNETCORE_URLS=$url "${health[@]}"
  get -H "Authorization: Api-Key $key" --data-binary @samples/auto.csv "$url/analytics/square?format=csv&table=reserves" | tail -1
  stop_service
  head -1 "$scratch/service.log" | python3 -m json.tool >/dev/null
  if ASPNETCORE_URLS=$url "${health[@]}" 2>/dev/null; then
    echo "The health check passes with no service." && return 1
  fi
}
