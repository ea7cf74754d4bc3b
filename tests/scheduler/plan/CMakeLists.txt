quire_test(plan quire_plan)
