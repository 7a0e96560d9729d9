# A team's server. Copy .env.example to .env and fill it in; docs/operations/server.md has the rest.
name: hra

x-application: &application
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: .env
  environment:
    DATABASE_URL: postgresql://hra@database:5432/hra
    # Apart from the address, so that it needs no percent-encoding.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    REDIS_URL: redis://redis:6379/0
    HRA_SECRET_KEY: ${HRA_SECRET_KEY:?Set it in .env}
    HRA_URL: ${HRA_URL:?Set it in .env}
    HRA_LOG_REQUESTS: "${HRA_LOG_REQUESTS:-1}"
  volumes:
    - data:/var/lib/hra

services:
  # Its health check is the image's own.
  web:
    <<: *application
    command: [hra, serve, --host, 0.0.0.0, --port, "8000", --processes, "${HRA_PROCESSES:-4}"]
    ports:
      - ${HRA_LISTEN:-127.0.0.1:8000}:8000
    depends_on:
      database: { condition: service_healthy }
      redis: { condition: service_started }

  worker:
    <<: *application
    command: [hra, worker, --concurrency, "${HRA_RUNS_AT_ONCE:-2}"]
    # When the processors are all busy, people come before runs.
    cpu_shares: 128
    healthcheck:
      test: [CMD, hra, worker, --check]
      interval: 30s
      timeout: 30s
      start_period: 1m
    depends_on:
      web: { condition: service_healthy } # It has migrated the database by then.
      redis: { condition: service_healthy }

  database:
    image: postgres:17
    restart: unless-stopped
    shm_size: 256m
    # The keepalives free a study's lock within a minute if the server that holds it vanishes.
    command:
      - postgres
      - --port=5432
      - --max_connections=200
      - --tcp_keepalives_idle=30
      - --tcp_keepalives_interval=10
      - --tcp_keepalives_count=3
    environment:
      POSTGRES_USER: hra
      POSTGRES_DB: hra
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # By TCP, which the image opens only once it has made the database.
      test: [CMD, pg_isready, --host=127.0.0.1, --port=5432, --username=hra]
      interval: 5s
      timeout: 5s
      start_period: 1m

  # It keeps nothing on disk: the database is the record of which runs are waiting.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --bind, 0.0.0.0, --port, "6379", --protected-mode, "no", --save, ""]
    healthcheck:
      test: [CMD, redis-cli, -p, "6379", ping]
      interval: 5s
      timeout: 5s

volumes:
  data:
  database:
