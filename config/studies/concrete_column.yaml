description: An illustration, on assumed data, of the concrete column in Magnusson and Pettersson's Figs 9 and 10.
member: concrete_column
method: fosm
sweep:
  fire_duration_min: [60, 90]
  slenderness: [20, 30, 40, 50, 60, 80, 100]
design: 40
