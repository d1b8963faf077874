# Build from the root of the checkout: docker build -f docker/Dockerfile -t yakan .
FROM node:22-bookworm-slim AS build
WORKDIR /src
COPY . .
RUN npm pack --pack-destination /tmp \
    && npm install --global --prefix /opt/yakan /tmp/yakan-*.tgz

FROM node:22-bookworm-slim
# Jobs outlive the processes that start them, so something has to reap them.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends tini \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/yakan /opt/yakan
ENV PATH=/opt/yakan/bin:$PATH \
    LANG=C.UTF-8 \
    YAKAN_HOME=/var/lib/yakan \
    YAKAN_JOB_SHELL=/bin/bash
RUN yakan link && install -d -o node -g node -m 700 /var/lib/yakan
USER node
WORKDIR /home/node
VOLUME /var/lib/yakan
HEALTHCHECK --start-period=30s CMD ["yakan", "status"]
ENTRYPOINT ["tini", "--"]
CMD ["yakan", "serve"]
