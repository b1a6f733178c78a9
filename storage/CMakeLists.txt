patchkeep_layer(patchkeep_storage .)
target_link_libraries(patchkeep_storage PUBLIC patchkeep_core PRIVATE SQLiteCpp SQLite::SQLite3 PkgConfig::zstd)
