description: Whether the column's optimum depends on the fire load and the section factor.
member: steel_column
method: fosm
sweep:
  fire_load_mj_m2.mean: [400, 670, 1000]
  section_factor_per_m: [100, 150, 250]
cost:
  loss_ratio: [500, 5000, 50000]
