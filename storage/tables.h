#pragma once

#include <functional>

#include "core/base/text.h"
#include "storage/catalog.h"

namespace patchkeep {

// The catalog as plain tables, for taking a whole library out and putting it back. The tables and their columns are
// found in the file, so a new one is carried along unless it is declared to be part of the index.

// Every table but the index, each before those that refer to it.
Strings libraryTables(Catalog& catalog);
// Nothing but settings has been put in.
bool isEmpty(Catalog& catalog);

// A time is text such as "2026-03-14T09:26:53Z".
using TableValue = std::variant<std::monostate, std::int64_t, std::string, Bytes>;
// By column name, in the table's order.
using TableRow = std::vector<std::pair<std::string, TableValue>>;

void readTable(Catalog& catalog, const std::string& table, const std::function<void(TableRow&&)>& onRow);

// Fills an empty catalog, all or nothing.
class TableLoader {
public:
    // The rows are from a catalog that had had `format` of the migrations. The others are applied at the end.
    TableLoader(Catalog& catalog, std::size_t format, const std::vector<std::string_view>& migrations);

    // Throws an Error where the row does not suit the table. The table's name is one of libraryTables().
    void add(const std::string& table, const TableRow& row);
    // Builds the index. Throws an Error where the rows do not agree with each other.
    void commit();

private:
    Catalog& catalog_;
    Transaction transaction_;
    std::vector<std::string_view> laterMigrations_;
    std::map<std::string, Strings> columns_;
};

}  // namespace patchkeep
