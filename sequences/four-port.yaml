# yaml-language-server: $schema=../docs/schemas/sequence.schema.json
# A four-port analyzer measures both arms in one hook-up and one sweep, with no loads.
name: Dual 30 dB coupler, both arms
part: DUAL-30
revision: A

sweep: { start: 100 MHz, stop: 1 GHz, points: 181, if-bandwidth: 1 kHz, power: 0 dBm }
calibration: required     # or `optional`, or `{ recall: NAME }`
directivity: reversed     # or `side-ports`, `loss-corrected`
decision-rule: simple     # `guarded` and `conditional` need a bench file with residuals

steps:
  - connect: { P1: vna1, P2: vna2, P3: vna3, P4: vna4 }
  - measure: [coupling, isolation, insertion-loss, return-loss]

# A limit without a port holds at every port where its quantity was measured.
limits:
  - { quantity: coupling, nominal: 30 dB, tolerance: 1 dB }
  - { quantity: tracking, max: 0.5 dB }
  - { quantity: directivity, min: 22 dB }
  - { quantity: insertion-loss, max: 0.3 dB }
  - { quantity: return-loss, min: 20 dB }
