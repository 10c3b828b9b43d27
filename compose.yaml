# Untested: it has never been run. See docs/administrator/production.md.
services:
  database:
    image: postgres:16
    environment:
      POSTGRES_USER: pressmark
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Choose a password of letters and digits}
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=pressmark]
      interval: 2s
      retries: 30
    restart: unless-stopped

  site:
    build: {context: ., dockerfile: Containerfile}
    environment:
      DATABASE_URL: postgres://pressmark:${POSTGRES_PASSWORD}@database/pressmark
      PRESSMARK_BASE_URL: ${PRESSMARK_BASE_URL:-http://localhost:8000}
      PRESSMARK_PROXIES: ${PRESSMARK_PROXIES:-}
    ports: ["127.0.0.1:8000:8000"]
    volumes: [home:/data]
    depends_on:
      database: {condition: service_healthy}
    init: true
    restart: unless-stopped

volumes:
  database:
  home:
