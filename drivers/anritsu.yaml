# yaml-language-server: $schema=../docs/schemas/driver.schema.json
name: anritsu
title: Anritsu ShockLine, VectorStar
identity: '(^|accepted\s*)ANRITSU,\s*M[SE](46|7)\d'
compound: false

# ShockLine wraps text in a block, with line feeds inside.
prepare: FORM:DATA ASC
format: ascii
errors: SYST:ERR?

# Each port has its own power; ports 3 and 4 keep theirs.
# Some ShockLine models have only high and low power. For those, copy this file without `power`.
settings:
  spacing: { set: "SENS1:SWE:TYP {value}", get: "SENS1:SWE:TYP?" }
  start: { set: "SENS1:FREQ:STAR {value}", get: "SENS1:FREQ:STAR?" }
  stop: { set: "SENS1:FREQ:STOP {value}", get: "SENS1:FREQ:STOP?" }
  points: { set: "SENS1:SWE:POIN {value}", get: "SENS1:SWE:POIN?" }
  if-bandwidth: { set: "SENS1:BWID {value}", get: "SENS1:BWID?" }
  power: { set: "SOUR1:POW:PORT1 {value};:SOUR1:POW:PORT2 {value}", get: "SOUR1:POW:PORT1?" }
  averages: { set: "SENS1:AVER:COUN {value}", get: "SENS1:AVER:COUN?" }

traces:
  count: "CALC1:PAR:COUN {count}"
  define: "CALC1:PAR{trace}:DEF {parameter}"
  confirm: { query: "CALC1:PAR{trace}:DEF?", reply: "{parameter}" }
  read: ["CALC1:PAR{trace}:SEL", "CALC1:DATA:SDAT?"]

sweep:
  single: [TRIG:SOUR AUTO,SENS1:HOLD:FUNC HOLD, TRIG:SING, "*OPC?"]
  restart-average: [SENS1:HOLD:FUNC HOLD, SENS1:AVER:CLE]
  averaging-on: [SENS1:AVER:TYP SWE, SENS1:AVER ON]
  averaging-off: SENS1:AVER OFF
  averaging-state: SENS1:AVER?

raw: { switch-off: SENS1:CORR:STAT 0, switch-on: SENS1:CORR:STAT 1 }

axis: SENS1:FREQ:DATA?

correction:
  query: SENS1:CORR:STAT?
  corrected: ^\+?(1|ON)$
  uncorrected: ^\+?(0|OFF)$
  type: SENS1:CORR:COLL:TYP?
  type-is-hint: true
  full-type: ^FULL(\d)
  partial-type: ^(FULLB|RESP|1P2P|TFR)
  ports-query: SENS1:CORR:COLL:PORT?
  ports: ^PORT(\d+)$

state:
  - { of: port-extension, query: "CALC1:REF:EXT:PORT{port}:TIM?" }
  - { of: offset, query: "CALC1:REF:EXT:PORT{port}:LOSS?" }
  - { of: fixture, query: "CALC1:FSIM:NETW:STAT?" }
  - { of: impedance, query: "CALC1:IMP:TRAN:STAT?" }

facts:
  ports: SYST:PORT:COUN?
  sweep-time: SENS1:SWE:TIM?

recall: ["MMEM:LOAD '{calibration}'", "*OPC?"]
release: SENS1:HOLD:FUNC CONT

unconfirmed: [settings.power, correction.type, correction.ports-query, state]
