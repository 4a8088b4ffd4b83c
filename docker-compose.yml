# The service and its workers, with mutual TLS between them. See docs/operations.md.
#   echo "MODCSA_TOKEN=$(openssl rand -hex 24)" > .env
#   docker compose up --build --detach --scale worker=4
services:
  # Runs once; later starts keep the certificates that are there.
  certs:
    build: .
    command: ["certs", "/certs"]
    volumes:
      - certs:/certs
    restart: "no"

  coordinator:
    build: .
    command: ["serve", "--data", "/data", "--http", "0.0.0.0:8080", "--workers", "0",
              "--listen", "0.0.0.0:7700", "--advertise", "coordinator:7700", "--certs", "/certs"]
    environment:
      MODCSA_TOKEN: "${MODCSA_TOKEN:?Set MODCSA_TOKEN to a secret of 16 characters or more}"
      # The addresses or ranges of your reverse proxy, whose X-Forwarded headers are believed. None unless .env names some.
      MODCSA_TRUSTED_PROXIES: "${MODCSA_TRUSTED_PROXIES:-}"
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - data:/data
      - certs:/certs:ro
    depends_on:
      certs:
        condition: service_completed_successfully
    # Time to write every running job's checkpoint.
    stop_grace_period: 60s
    restart: unless-stopped

  # One thread each, so that --scale worker=N uses N cores.
  worker:
    build: .
    command: ["worker", "--join", "coordinator:7700", "--workers", "1", "--certs", "/certs"]
    volumes:
      - certs:/certs:ro
    depends_on:
      certs:
        condition: service_completed_successfully
    restart: unless-stopped

volumes:
  certs:
  data:
