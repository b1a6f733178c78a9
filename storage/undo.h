#pragma once

#include <chrono>
#include <cstdio>

#include "storage/catalog.h"

struct sqlite3_session;

namespace patchkeep {

// The rows that some work changed, with their values before and after. A large one is kept in a temporary file.
class Changeset {
public:
    enum class Direction { Undo, Redo };

    bool isEmpty() const { return size_ == 0; }
    // In bytes.
    std::size_t size() const { return size_; }
    // All or nothing, the search index included. Throws an Error where later changes build on these.
    void apply(Catalog& catalog, Direction direction) const;

private:
    friend class Recording;
    struct Reader;
    struct CloseFile {
        void operator()(std::FILE* file) const { std::fclose(file); }
    };

    bool append(ByteView bytes);

    Bytes bytes_;
    std::unique_ptr<std::FILE, CloseFile> file_;
    std::size_t size_ = 0;
};

// Notes what this connection changes while it lives, over any number of transactions.
class Recording {
public:
    explicit Recording(Catalog& catalog);
    Recording(const Recording&) = delete;
    Recording& operator=(const Recording&) = delete;
    ~Recording();

    // What differs now. Throws an Error where there is no room to keep it.
    Changeset changes();

private:
    sqlite3_session* session_ = nullptr;
};

// For a connection that must not stand still while another program writes.
void limitWaiting(Catalog& catalog, std::chrono::milliseconds longest);

}  // namespace patchkeep
