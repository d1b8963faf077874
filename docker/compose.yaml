# PostgreSQL, a manager with its local agent, and one more agent. No port is published: use `docker compose exec yakan ...`.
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
      YAKAN_LISTEN: 0.0.0.0
      TZ: ${TZ:-Asia/Tokyo}
    command: [sh, -c, 'test -e "$$YAKAN_HOME/manager.crt" || yakan certificate; exec yakan serve']
    volumes:
      - home:/var/lib/yakan

  # It has to join once before it is started: see docs/guide/agents.md.
  agent1:
    profiles: [agents]
    build:
      context: ..
      dockerfile: docker/Dockerfile
    restart: unless-stopped
    # Its spool is known by the host name too.
    hostname: agent1
    command: [yakan, agent]
    healthcheck:
      disable: true
    environment:
      TZ: ${TZ:-Asia/Tokyo}
    volumes:
      - agent1:/var/lib/yakan

volumes:
  database:
  home:
  agent1:
