if(TARGET patchkeep_gui)
    patchkeep_tests(gui patchkeep_gui patchkeep_simulators)
    add_dependencies(gui_tests patchkeep patchkeep-gui patchkeep-sim)
endif()
