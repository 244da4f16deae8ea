description: Fire protection for the beams and columns of an invented five-storey building.
cases: building.csv
carry: [section, level]
inputs:  # wherever the schedule leaves a cell empty
  insulation_conductivity_w_mk: {distribution: lognormal, mean: 0.12, cov: 0.2}
  insulation_density_kg_m3: 350
  ambient_utilisation: 0.7
design: [0, 2, 4, 6, 8, 10, 12, 15, 18, 22, 26, 30, 35, 40, 50, 60]
target:
  reliability_class: RC2
  floor_area_m2: 200
  round_up_to: 2.5
cost:
  damage_parameter: 0.1
