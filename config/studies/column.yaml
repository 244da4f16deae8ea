description: Vrouwenvelder's column over slenderness and loss ratio.
member: steel_column
method: fosm
sweep:
  slenderness: [50, 60, 70, 90, 120, 150, 160]
cost:
  loss_ratio: [100, 200, 500, 1000, 2000, 5000, 10000, 20000, 50000, 100000]
code_rules: all
