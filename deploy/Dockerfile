# From the repository's root: docker build -f deploy/Dockerfile -t talkpath .
FROM node:26-slim AS build
WORKDIR /src
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN node tools/build.mjs
# Optional packages are Prisma's command line and the embedded Postgres, which no service uses, and koffi's binary, which stays.
RUN mv node_modules/@koromix koromix
RUN npm prune --omit=dev --omit=optional --ignore-scripts --no-audit --no-fund
RUN mv koromix node_modules/@koromix
RUN rm -r node_modules/zeromq/build/darwin node_modules/zeromq/build/win32
# Prisma ships a query compiler for each kind of database, 53 MB of them for others than Postgres.
RUN find node_modules/@prisma/client/runtime -name "query_compiler_*" ! -name "*.postgresql.*" -delete
RUN mkdir data

FROM node:26-slim
WORKDIR /opt/talkpath
COPY --from=build /src/node_modules node_modules
COPY --from=build /src/package.json /src/LICENSE ./
COPY --from=build /src/bin bin
COPY --from=build /src/dist dist
COPY --from=build /src/examples examples
# A new Docker volume takes its owner from the folder that it covers.
COPY --from=build --chown=1000:1000 /src/data /var/lib/talkpath
ENV NODE_ENV=production TALKPATH_DATA_DIR=/var/lib/talkpath
# A number, so that Kubernetes can tell that it is not root.
USER 1000:1000
ENTRYPOINT ["node", "/opt/talkpath/bin/talkpath.js"]
CMD ["--help"]
