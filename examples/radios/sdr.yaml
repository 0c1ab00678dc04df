# One full-duplex SDR carries the whole site.
# The frequencies are only examples. Transmit on those that you are licensed for.
channels:
  - { channel: 1, outboundHz: 451012500, inboundHz: 456012500 }
  - { channel: 2, outboundHz: 451037500, inboundHz: 456037500 }
  - { channel: 3, outboundHz: 451062500, inboundHz: 456062500 }

radios:
  - name: sdr
    driver: soapy
    device: driver=lime # as SoapySDRUtil --find prints it
    transmit: false # until it is into a dummy load, or you hold a licence
    sampleRate: 960000
    inbound: { antenna: LNAW, gainDb: 40 }
    outbound: { antenna: BAND1, gainDb: 30 }
    ppm: 0 # how fast the device's reference runs
    latencyUs: 0 # from: talkpath site calibrate
