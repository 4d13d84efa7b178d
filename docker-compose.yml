# Set POSTGRES_PASSWORD and BONDY_KEY, in the environment or in a .env file, then: docker compose up --scale worker=3
x-node: &node
  build: .
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    postgres:
      condition: service_healthy
  environment:
    Bondy__Postgres: Host=postgres;Database=bondy;Username=bondy
    PGPASSWORD: ${POSTGRES_PASSWORD:?Choose a password for PostgreSQL}
    Bondy__Keys__default: ${BONDY_KEY:?Choose an API key of at least 16 characters}

services:
  bondy:
    <<: *node
    ports:
      # Keys travel in the clear over HTTP, so other machines should come through a proxy that adds TLS.
      - 127.0.0.1:8000:8000

  # The same as the node above, with no port: it takes its share of the queued tasks.
  worker: *node

  postgres:
    image: postgres:15
    restart: unless-stopped
    command: postgres -c max_connections=300 -c max_wal_size=4GB
    environment:
      POSTGRES_USER: bondy
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Choose a password for PostgreSQL}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U bondy
      interval: 3s
      retries: 20

volumes:
  postgres:
