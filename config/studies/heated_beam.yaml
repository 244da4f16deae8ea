description: Maślak's critical temperature for each reliability class, beside the conventional one.
member: heated_beam
method: [moments, form]  # the paper's index, and one that keeps the lognormal shape
design: [20, 100, 200, 300, 400, 450, 500, 550, {from: 600, to: 780, step: 10}, 685, 686]
target:
  reliability_class: [RC1, RC2, RC3]
  round_up_to: 1
code_rules: all
