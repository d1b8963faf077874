# PostgreSQL, and a manager with its local agent. No port is published: use `docker compose exec yakan ...`.
name: yakan

services:
  database:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: yakan
      POSTGRES_PASSWORD: ${YAKAN_DATABASE_PASSWORD:?Set it to a secret of letters and digits}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the server that initialises the data listens only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=yakan]
      interval: 2s
      retries: 30

  yakan:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    restart: unless-stopped
    # The agent is known by its host name, which must survive a new container.
    hostname: yakan
    depends_on:
      database:
        condition: service_healthy
    environment:
      YAKAN_DATABASE_URL: postgres://yakan:${YAKAN_DATABASE_PASSWORD}@database/yakan
      TZ: ${TZ:-Asia/Tokyo}
    volumes:
      - home:/var/lib/yakan

volumes:
  database:
  home:
