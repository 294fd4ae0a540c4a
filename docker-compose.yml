x-hardened: &hardened
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

services:
  ohmline:
    <<: *hardened
    build: .
    environment:
      # Without this, each replica takes every core of the host.
      OHMLINE_WORKERS: "2"
    # Longer than OHMLINE_DRAIN_TIMEOUT, so that running requests finish.
    stop_grace_period: 35s
    deploy:
      replicas: 2
      resources:
        limits:
          memory: 768m

  gateway:
    <<: *hardened
    image: nginx:1.28-alpine
    user: "101:101"
    command: [nginx, -p, /tmp/, -c, /etc/nginx/nginx.conf, -e, stderr]
    # nginx's image stops on SIGQUIT, which lets running requests finish.
    stop_grace_period: 35s
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/nginx.conf:ro
    tmpfs:
      - /tmp:size=1g,mode=1777
    ports:
      - "127.0.0.1:8080:8080"
    depends_on:
      ohmline:
        condition: service_healthy
        # New replicas have new addresses.
        restart: true
