# Two subsites transmit together on GPS time, and a third only receives.
# The frequencies are only examples. Transmit on those that you are licensed for.
channels:
  - { channel: 1, outboundHz: 451012500, inboundHz: 456012500 }
  - { channel: 2, outboundHz: 451037500, inboundHz: 456037500 }
  - { channel: 3, outboundHz: 451062500, inboundHz: 456062500 }

subsites:
  - { name: hill, availability: 100 } # essential: the site's channels follow it
  - { name: valley, availability: 50 }
  - { name: tunnel, ignored: true } # its failures take no channel out of service

radios:
  - name: hill
    subsite: hill
    driver: soapy
    device: driver=uhd,addr=192.0.2.10
    transmit: false
    sampleRate: 1000000
    clock: gps
    clockSource: gpsdo
    timeSource: gpsdo
    outbound: { gainDb: 10 }
  - name: valley
    subsite: valley
    driver: soapy
    device: driver=uhd,addr=192.0.2.20
    transmit: false
    sampleRate: 1000000
    clock: gps
    clockSource: gpsdo
    timeSource: gpsdo
    outbound: { gainDb: 10 }
    delayUs: 12 # launches this much later, to move where the two signals meet
  - name: tunnel
    subsite: tunnel
    driver: stream
    format: cs16
    sampleRate: 96000
    inbound: { udp: '127.0.0.1:2000', header: sequence, payloadOctets: 1288 }
