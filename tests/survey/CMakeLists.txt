proviso_test(survey proviso_survey)
