# RIDGECAST_API_KEY=… docker compose -f docker/compose.yaml up --scale worker=4
name: ridgecast

x-ridgecast: &ridgecast
  build:
    context: ..
    dockerfile: docker/Dockerfile
  init: true
  restart: unless-stopped
  stop_grace_period: 40s
  depends_on: [redis]
  environment:
    RIDGECAST_REDIS: redis://redis:6379
    RIDGECAST_API_KEY: ${RIDGECAST_API_KEY:?Set RIDGECAST_API_KEY to a long random text}
    # Such as /terrain, or copernicus-90. Empty serves the bundled terrain.
    RIDGECAST_TERRAIN: ${RIDGECAST_TERRAIN:-}
  volumes:
    - data:/data
    - cache:/cache
    - ${TERRAIN_FOLDER:-./terrain}:/terrain:ro

services:
  api:
    <<: *ridgecast
    ports: ["8080:8080"]
  worker:
    <<: *ridgecast
    command: [worker]
    # A worker serves no HTTP.
    healthcheck:
      disable: true
  redis:
    image: redis:7-bookworm
    restart: unless-stopped
    volumes: ["redis:/data"]

volumes:
  data:
  cache:
  redis:
