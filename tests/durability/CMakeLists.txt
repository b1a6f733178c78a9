# These tests fork, and send signals.
if(UNIX)
    patchkeep_tests(durability patchkeep_actions patchkeep_simulators SQLiteCpp SQLite::SQLite3)
    add_dependencies(durability_tests patchkeep)
endif()
