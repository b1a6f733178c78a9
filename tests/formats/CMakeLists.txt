patchkeep_tests(formats patchkeep_importers patchkeep_exporters
    PkgConfig::archive PkgConfig::sndfile SQLiteCpp ZLIB::ZLIB)
