# One joint track for Danish and Swedish men, with the pandemic years left out.
tracks:
  overrides:
    gp@nordic:
      populations: [DNK.male, SWE.male]
      ages: 60-94
      window: 30
      year-weights: {2020: 0, 2021: 0, 2022: 0}
