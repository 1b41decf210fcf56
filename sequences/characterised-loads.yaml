# yaml-language-server: $schema=../docs/schemas/sequence.schema.json
# The full four-port matrix from a two-port analyzer, free of the loads' reflections.
# It needs four loads that you have measured, in the bench file:
#   loads:
#     load-a: { data: load-a.s1p, residual: 55 dB }
name: Dual 30 dB coupler, characterised loads
part: DUAL-30
revision: A

sweep: { start: 100 MHz, stop: 1 GHz, points: 46, if-bandwidth: 300 Hz, power: 0 dBm }

steps:
  # Guides you through six hook-ups. Each load stays with its port throughout.
  - six-pairs: { P1: load-a, P2: load-b, P3: load-c, P4: load-d }

limits:
  - { quantity: coupling, nominal: 30 dB, tolerance: 1 dB }
  - { quantity: directivity, min: 22 dB }
  - { quantity: insertion-loss, max: 0.3 dB }
