# yaml-language-server: $schema=../docs/schemas/driver.schema.json
name: keysight-pna-e5080
title: Keysight E5080, E5081, P50xx, M980x, M9485
identity: '^(Keysight|Agilent)[^,]*,\s*(E508[01]|P50\d\d|M9485|M98\d\d)'
compound: true
most-commands: 100

prepare: ["FORM REAL,64", "FORM:BORD SWAP", SENS1:SWE:TRIG:MODE CHAN]
format: float64
errors: SYST:ERR?

settings:
  spacing: { set: "SENS1:SWE:TYPE {value}", get: "SENS1:SWE:TYPE?" }
  start: { set: "SENS1:FREQ:STAR {value}", get: "SENS1:FREQ:STAR?" }
  stop: { set: "SENS1:FREQ:STOP {value}", get: "SENS1:FREQ:STOP?" }
  points: { set: "SENS1:SWE:POIN {value}", get: "SENS1:SWE:POIN?" }
  if-bandwidth: { set: "SENS1:BWID {value}", get: "SENS1:BWID?" }
  power: { set: "SOUR1:POW {value}", get: "SOUR1:POW?" }
  averages: { set: "SENS1:AVER:COUN {value}", get: "SENS1:AVER:COUN?" }

# These address a measurement by its number. Ours lie above the user's, and are not displayed.
traces:
  first: 201
  list: SYST:MEAS:CAT? 1
  remove: "CALC1:MEAS{trace}:DEL"
  define: "CALC1:MEAS{trace}:DEF '{parameter}'"
  confirm: { query: "CALC1:MEAS{trace}:PAR?", reply: "{parameter}" }
  read: "CALC1:MEAS{trace}:DATA:SDATA?"
  together: true

# SING and GRO never finish on a manual or external trigger.
sweep:
  single: [TRIG:SOUR IMM, SENS1:SWE:MODE SING, "*OPC?"]
  averaged: [TRIG:SOUR IMM, SENS1:AVER:CLE, "SENS1:SWE:GRO:COUN {averages}", SENS1:SWE:MODE GRO, "*OPC?"]
  averaging-on: [SENS1:AVER:MODE SWEEP, SENS1:AVER ON]
  averaging-off: SENS1:AVER OFF
  averaging-state: SENS1:AVER?

segments:
  begin: [SENS1:SWE:TYPE LIN, SENS1:SEGM:DEL:ALL]
  each:
    - "SENS1:SEGM{segment}:ADD"
    - "SENS1:SEGM{segment}:FREQ:STOP {stop}"
    - "SENS1:SEGM{segment}:FREQ:STAR {start}"
    - "SENS1:SEGM{segment}:SWE:POIN {points}"
    - "SENS1:SEGM{segment}:BWID {if-bandwidth}"
    - "SENS1:SEGM{segment} ON"
  end: [SENS1:SEGM:BWID:CONT ON, SENS1:SEGM:POW:CONT OFF, SENS1:SWE:TYPE SEGM]
  bandwidth: "SENS1:SEGM{segment}:BWID?"

# An outside correction needs a fixed gain, and eight terms need the factory's correction off as well.
raw:
  without:
    - { set: "SYST:FCOR:CHAN1:RFR {value}", get: "SYST:FCOR:CHAN1:RFR?" }
    - { set: "SYST:FCOR:CHAN1:COUP {value}", get: "SYST:FCOR:CHAN1:COUP?" }
    - { set: "SENS1:CORR {value}", get: "SENS1:CORR?" }
  switch-term: "a{receiver}/b{receiver},{source}"

axis: "CALC1:MEAS{trace}:X?"

# DELT tells of delta-match terms, and not of interpolation.
correction:
  query: "CALC1:MEAS{trace}:CORR:IND?"
  corrected: ^(MAST|DELT)
  interpolated: ^INT
  uncorrected: ^(NONE|INV)
  type: "CALC1:MEAS{trace}:CORR:TYPE?"
  full-type: ^Full (\d+)
  partial-type: ^(Resp|Enh)
  ports: '\(([\d, ]+)\)'

state:
  - { of: port-extension, query: "SENS1:CORR:EXT?" }
  - { of: fixture, query: "CALC1:FSIM:STAT?" }
  - { of: offset, query: "CALC1:MEAS{trace}:OFFS:MAGN?" }
  - { of: trace-math, query: "CALC1:MEAS{trace}:MATH:FUNC?", neutral: ^NORM }
  - { of: power, query: "SOUR1:POW:COUP?", neutral: '^\+?(1|ON)$' }
  - { of: power, query: "SOUR1:POW:SLOP:STAT?" }
  - { of: frequency-offset, query: "SENS1:FOM:STAT?", option: true }
  - { of: trigger, query: "SENS1:SWE:TRIG:MODE?", neutral: ^CHAN }

facts:
  ports: SYST:CAP:HARD:PORT:COUN?
  min-frequency: SYST:CAP:FREQ:MIN?
  max-frequency: SYST:CAP:FREQ:MAX?
  impedance: SENS:CORR:IMP:INP:MAGN?
  sweep-time: SENS1:SWE:TIME?
  calibration-name: SENS1:CORR:CSET:ACT? NAME
  calibration-date: CSET:DATE? "{calibration}"

recall: ['SENS1:CORR:CSET:ACT "{calibration}",1', "*OPC?"]
release: [ABOR, TRIG:SOUR IMM, SENS1:SWE:MODE CONT]
