c_tests += [
  ['survey/files', survey_dep],
  ['survey/review', survey_dep],
]
