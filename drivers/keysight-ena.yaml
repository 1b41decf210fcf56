# yaml-language-server: $schema=../docs/schemas/driver.schema.json
name: keysight-ena
title: Keysight ENA E5071C, E5061B, E5063A
identity: '^(Keysight|Agilent)[^,]*,\s*E50[67]\d'
compound: true

prepare: [FORM:DATA REAL, FORM:BORD SWAP, TRIG:POIN OFF]
format: float64
errors: SYST:ERR?

settings:
  spacing: { set: "SENS1:SWE:TYPE {value}", get: "SENS1:SWE:TYPE?" }
  start: { set: "SENS1:FREQ:STAR {value}", get: "SENS1:FREQ:STAR?" }
  stop: { set: "SENS1:FREQ:STOP {value}", get: "SENS1:FREQ:STOP?" }
  points: { set: "SENS1:SWE:POIN {value}", get: "SENS1:SWE:POIN?" }
  if-bandwidth: { set: "SENS1:BAND {value}", get: "SENS1:BAND?" }
  power: { set: "SOUR1:POW {value}", get: "SOUR1:POW?" }
  averages: { set: "SENS1:AVER:COUN {value}", get: "SENS1:AVER:COUN?" }

# Traces have only numbers, so those of channel 1 are taken over.
traces:
  count: "CALC1:PAR:COUN {count}"
  define: "CALC1:PAR{trace}:DEF {parameter}"
  confirm: { query: "CALC1:PAR{trace}:DEF?", reply: "{parameter}" }
  read: ["CALC1:PAR{trace}:SEL", "CALC1:SEL:DATA:SDAT?"]
  together: true

# *OPC? waits only for TRIG:SING. Older models lack TRIG:AVER, so each average is triggered.
sweep:
  single: [TRIG:SOUR BUS, INIT1:CONT ON, TRIG:SING, "*OPC?"]
  restart-average: SENS1:AVER:CLE
  averaging-on: SENS1:AVER ON
  averaging-off: SENS1:AVER OFF
  averaging-state: SENS1:AVER?

segments:
  begin: [FORM:DATA ASC, "SENS1:SEGM:DATA 5,0,1,0,0,0,{count},{rows}"]
  row: "{start},{stop},{points},{if-bandwidth}"
  end: [FORM:DATA REAL, SENS1:SWE:TYPE SEGM]

raw: { read: "SENS1:DATA:RAWD? {parameter}" }

axis: SENS1:FREQ:DATA?

# The state is on for a channel even where a trace's ports are not calibrated, and a type may stay
# while the state is off, so both are asked.
correction:
  query: SENS1:CORR:STAT?
  corrected: ^\+?(1|ON)$
  uncorrected: ^\+?(0|OFF)$
  type: "SENS1:CORR:TYPE{trace}?"
  full-type: ^(?:SOLT|TRL)(\d)
  partial-type: ^(RESP|ERES)
  ports: ',([-+\d, ]+)$'

state:
  - { of: port-extension, query: "SENS1:CORR:EXT:STAT?" }
  - { of: fixture, query: "CALC1:FSIM:STAT?", option: true }
  - { of: power, query: "SOUR1:POW:PORT:COUP?", neutral: '^\+?(1|ON)$' }
  - { of: power, query: "SOUR1:POW:SLOP:STAT?" }
  - { of: frequency-offset, query: "SENS1:OFFS:STAT?", option: true }
  - { of: trigger, query: "TRIG:POIN?" }

# The data that is read comes before offsets and trace math.
immune: [offset, trace-math]

facts:
  ports: SERV:PORT:COUN?
  traces: SERV:CHAN:TRAC:COUN?
  min-frequency: SERV:SWE:FREQ:MIN?
  max-frequency: SERV:SWE:FREQ:MAX?
  impedance: SENS:CORR:IMP:INP:MAGN?
  sweep-time: SENS1:SWE:TIME?

recall: ['MMEM:LOAD:STAT "{calibration}"', "*OPC?"]
release: [ABOR, TRIG:SOUR INT, INIT1:CONT ON]
