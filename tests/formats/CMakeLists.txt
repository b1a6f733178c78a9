patchkeep_tests(formats patchkeep_actions pugixml::pugixml
    PkgConfig::archive PkgConfig::sndfile SQLiteCpp ZLIB::ZLIB)
