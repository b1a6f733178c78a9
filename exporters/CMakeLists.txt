patchkeep_layer(patchkeep_exporters .)
target_link_libraries(patchkeep_exporters
    PUBLIC patchkeep_core
    PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml PkgConfig::sndfile)
