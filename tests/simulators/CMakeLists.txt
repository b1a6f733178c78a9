file(GLOB simulator_sources CONFIGURE_DEPENDS *.cpp)
add_library(patchkeep_simulators STATIC ${simulator_sources})
patchkeep_test_code(patchkeep_simulators)
target_link_libraries(patchkeep_simulators PUBLIC patchkeep_core)

add_subdirectory(suite)
