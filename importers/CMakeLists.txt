patchkeep_layer(patchkeep_importers .)
target_link_libraries(patchkeep_importers
    PUBLIC patchkeep_core
    PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml PkgConfig::archive PkgConfig::sndfile PkgConfig::soxr
            SQLiteCpp SQLite::SQLite3)
