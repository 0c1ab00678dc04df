# The image for gateways with a SoapySDR device. Name Debian's module for each kind of device:
#   docker build -f deploy/sdr.Dockerfile --build-arg MODULES=soapysdr0.8-module-lms7 -t talkpath-sdr deploy
ARG IMAGE=talkpath
FROM $IMAGE
ARG MODULES
USER 0
RUN apt-get update && apt-get install -y --no-install-recommends libsoapysdr0.8 ${MODULES:?} && rm -r /var/lib/apt/lists
USER 1000:1000
