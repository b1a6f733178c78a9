# Its clock is simulated, so its figures are the same on every machine, and can be a test.
add_executable(patchkeep-bench-sync sync_bench.cpp)
patchkeep_test_code(patchkeep-bench-sync)
target_link_libraries(patchkeep-bench-sync PRIVATE patchkeep_simulators)
add_test(NAME bench/sync COMMAND patchkeep-bench-sync)
