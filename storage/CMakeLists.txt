patchkeep_layer(patchkeep_storage .)
target_link_libraries(patchkeep_storage PUBLIC patchkeep_core PRIVATE SQLiteCpp SQLite::SQLite3 PkgConfig::zstd)
# sqlite3.h declares the changeset functions, which Undo uses, only on request.
target_compile_definitions(patchkeep_storage PRIVATE SQLITE_ENABLE_SESSION SQLITE_ENABLE_PREUPDATE_HOOK)
