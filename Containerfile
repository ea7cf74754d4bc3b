# An image with quired and its filters. docs/install.md says how to run it.
ARG RELEASE=13

FROM debian:${RELEASE} AS build
WORKDIR /source
COPY . .
RUN ./dev package

FROM debian:${RELEASE}
COPY --from=build /source/build/package /package
RUN apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends systemd-standalone-sysusers \
      fonts-noto-cjk fonts-noto-core glabels-data /package/quire_*.deb \
 && rm -r /package /var/lib/apt/lists/*
# The container's own loopback is out of everyone's reach, so the port that you publish decides who can print.
RUN install -d -o quire -g quire -m 711 /var/lib/quire \
 && sed -i 's/^listen = .*/listen = ["*:8631"]/' /etc/quire/quire.toml

USER quire
VOLUME /var/lib/quire
EXPOSE 8631
CMD ["quired", "-c", "/etc/quire/quire.toml"]
