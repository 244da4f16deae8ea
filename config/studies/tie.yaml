description: Vrouwenvelder's tie, with both readings of his cost and with other fire loads and section factors.
member: steel_tie
method: fosm
sweep:
  fire_load_mj_m2.mean: [400, 670, 1000]
  section_factor_per_m: [100, 150, 250]
cost:
  loss_ratio: [100, 200, 500, 1000, 2000, 5000, 10000, 20000, 50000, 100000]
  loss_basis: [held, literal]
code_rules: all
