patchkeep_tests(core)
