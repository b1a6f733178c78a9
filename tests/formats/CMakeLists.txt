patchkeep_tests(formats patchkeep_actions
    PkgConfig::archive PkgConfig::sndfile SQLiteCpp ZLIB::ZLIB)
