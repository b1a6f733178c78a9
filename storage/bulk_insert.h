#pragma once

#include "storage/catalog.h"

namespace patchkeep {

// Gathers rows for one table and inserts many with one statement, which costs much less for each.
class BulkInsert {
public:
    // `head` is "INSERT INTO table (columns)", and `tail` any clause that follows the values.
    BulkInsert(Catalog& catalog, std::string head, std::string tail = "")
        : catalog_(catalog), head_(std::move(head)), tail_(std::move(tail)) {}

    // Blobs must last until flush().
    template <typename... Values>
    void add(Values&&... row) {
        columns_ = sizeof...(row);
        (values_.emplace_back(std::forward<Values>(row)), ...);
    }
    void flush();

private:
    std::string statementFor(std::size_t rows) const;

    Catalog& catalog_;
    std::string head_;
    std::string tail_;
    std::size_t columns_ = 1;
    std::vector<SqlValue> values_;
};

}  // namespace patchkeep
