# Build from the project's root: docker build -f deploy/Dockerfile .
FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY core core
COPY bot bot
RUN python -m venv /opt/allsquare \
    && /opt/allsquare/bin/pip install --no-cache-dir --constraint constraints.txt '.[receipts]'

FROM python:3.11-slim
# The fonts let charts show names in scripts that matplotlib's own font lacks.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends fonts-noto-core fonts-wqy-microhei \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin allsquare \
    && install -d -o allsquare -m 700 /data /data/backups
COPY --from=build /opt/allsquare /opt/allsquare
ENV PATH=/opt/allsquare/bin:$PATH ALLSQUARE_DB=/data/allsquare.db MPLCONFIGDIR=/tmp/matplotlib
USER 10001
VOLUME /data
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s CMD ["allsquare", "health"]
ENTRYPOINT ["allsquare"]
CMD ["run"]
