name: allsquare

services:
  bot:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    environment:
      TELEGRAM_BOT_TOKEN: ${TELEGRAM_BOT_TOKEN:?put the token from BotFather in deploy/.env}
      # These three are as the container sees them. Only /data is kept.
      ALLSQUARE_DB: ${ALLSQUARE_DB:-/data/allsquare.db}
      ALLSQUARE_WEBHOOK_LISTEN: ${ALLSQUARE_WEBHOOK_LISTEN:-0.0.0.0:8080}
      ALLSQUARE_APP_LISTEN: ${ALLSQUARE_APP_LISTEN:-0.0.0.0:8080}
      # A bare name is passed on only if it is set. Empty is not the same: it turns rates off.
      ALLSQUARE_APP_URL:
      ALLSQUARE_CURRENCY:
      ALLSQUARE_PACING:
      ALLSQUARE_RATES_URL:
      ALLSQUARE_WEBHOOK_SECRET:
      ALLSQUARE_WEBHOOK_URL:
      TELEGRAM_API_URL:
      ALL_PROXY:
      HTTP_PROXY:
      HTTPS_PROXY:
      NO_PROXY:
      all_proxy:
      http_proxy:
      https_proxy:
      no_proxy:
      SSL_CERT_FILE:
    # For a proxy on the host, in place of the one below:
    # ports: ["127.0.0.1:8080:8080"]
    volumes:
      - data:/data
    healthcheck:
      test: ["CMD", "allsquare", "health"]
      interval: 30s
      timeout: 10s
      start_period: 30s
    restart: unless-stopped
    stop_grace_period: 20s
    init: true
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  # HTTPS for the Mini App and the webhook. It runs only with COMPOSE_PROFILES=https.
  proxy:
    image: caddy:2
    profiles: [https]
    environment:
      DOMAIN:
      UPSTREAM: bot:8080
    ports: ["80:80", "443:443"]
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    restart: unless-stopped

volumes:
  data:
  certificates:
