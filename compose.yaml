# Two web replicas behind a proxy, two workers, and the Redis that they share. See docs/reference/hosting.md.
name: epiheed

x-epiheed: &epiheed
  build: .
  init: true # reaps a job's process if the process that started it was killed
  restart: unless-stopped
  environment:
    EPIHEED_REDIS_URL: redis://redis:6379/0
    EPIHEED_PUBLIC_URL: ${EPIHEED_PUBLIC_URL:-}
    EPIHEED_EMBED_ORIGINS: ${EPIHEED_EMBED_ORIGINS:-}
    EPIHEED_WORKERS: ${EPIHEED_WORKERS:-2}
    EPIHEED_JOBS: ${EPIHEED_JOBS:-1}
  depends_on:
    redis:
      condition: service_healthy
  deploy:
    replicas: 2

services:
  proxy:
    image: nginx:1.28-alpine
    restart: unless-stopped
    ports:
      - ${EPIHEED_LISTEN:-127.0.0.1:8050}:8080
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/conf.d/default.conf:ro
    depends_on:
      web:
        condition: service_healthy

  web:
    <<: *epiheed

  worker:
    <<: *epiheed
    command: [epiheed, worker]
    stop_grace_period: 5m # a job under way may finish
    healthcheck:
      disable: true # the image's asks a web server

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    # Results expire, and so may be evicted; jobs and their outcomes may not. Nothing is written to disk.
    command: [redis-server, --maxmemory, 256mb, --maxmemory-policy, volatile-lru, --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
