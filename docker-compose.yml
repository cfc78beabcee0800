# Copy .env.example to .env and fill it in first. See docs/deployment.md.
x-soillab: &soillab
  image: soillab
  restart: unless-stopped
  env_file: .env
  environment:
    SOILLAB_SECRET_KEY: ${SOILLAB_SECRET_KEY:?Set SOILLAB_SECRET_KEY in .env}
    SOILLAB_BASE_URL: ${SOILLAB_BASE_URL:?Set SOILLAB_BASE_URL in .env}
    DATABASE_URL: postgres://soillab:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/soillab
    REDIS_URL: redis://redis:6379/0
  volumes:
    - files:/data

x-worker: &worker
  <<: *soillab
  pull_policy: never # the image is the one that `web` builds
  depends_on:
    web: { condition: service_healthy }
  healthcheck:
    test: ["CMD-SHELL", "celery --app config inspect ping --destination celery@$$HOSTNAME"]
    interval: 60s
    timeout: 30s
    start_period: 60s

services:
  web:
    <<: *soillab
    build: . # here alone, since builds that run together collide on the tag
    command: sh -c "soillab migrate --no-input && exec gunicorn --config python:config.gunicorn"
    ports:
      - ${SOILLAB_LISTEN:-127.0.0.1:8000}:8000
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      timeout: 10s
      start_period: 120s

  # A worker for each queue, so that a long report never holds up a certificate.
  worker:
    <<: *worker
    command: celery --app config worker --queues short --concurrency 1

  long-worker:
    <<: *worker
    # Reports give way to worksheets: by `cpu_shares` among containers, and by `nice` among plain processes.
    cpu_shares: 128
    command: nice -n 10 celery --app config worker --queues long --concurrency 1

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: soillab
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "soillab"]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    volumes:
      - broker:/data
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  broker:
  database:
  files:
