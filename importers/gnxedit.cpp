#include "importers/gnxedit.h"

#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>
#include <sqlite3.h>

#include <set>

#include "core/base/unicode.h"
#include "core/devices/dump_reader.h"

namespace patchkeep {
namespace gnxedit {
namespace {

// A row's seven messages, in the order in which a patch has them.
constexpr std::array<const char*, 7> messageColumns{"C24", "C3C06", "C3D07", "C3C08", "C3D09", "C26", "C28"};
constexpr std::size_t fileHeaderSize = 100;

struct Category {
    std::int64_t parent = 0;
    std::string name;
};
using Categories = std::map<std::int64_t, Category>;

// Only stored columns of real tables: a view or a generated column would run the file's own SQL.
std::set<std::string> columnsOf(SQLite::Database& library, const std::string& table) {
    SQLite::Statement query(library,
                            "SELECT lower(c.name) FROM pragma_table_list AS t, pragma_table_xinfo(t.name) AS c "
                            "WHERE lower(t.name) = ? AND t.type = 'table' AND c.hidden = 0");
    query.bind(1, table);
    std::set<std::string> columns;
    while (query.executeStep()) {
        columns.insert(query.getColumn(0).getString());
    }
    return columns;
}

Categories categoriesOf(SQLite::Database& library) {
    Categories categories;
    const std::set<std::string> columns = columnsOf(library, "categories");
    if (columns.contains("id") && columns.contains("parent") && columns.contains("name")) {
        for (SQLite::Statement row(library, "SELECT id, parent, name FROM categories"); row.executeStep();) {
            std::string name(trim(validUtf8(row.getColumn(2).getText())));
            // A slash would make two levels of one.
            std::ranges::replace(name, '/', '-');
            categories[row.getColumn(0).getInt64()] = {row.getColumn(1).getInt64(), std::move(name)};
        }
    }
    return categories;
}

// A category may be missing, or be its own ancestor.
std::string categoryPath(const Categories& categories, std::int64_t id) {
    constexpr std::size_t deepest = 64;
    std::set<std::int64_t> seen;
    Strings parts;
    for (auto found = categories.find(id);
         found != categories.end() && seen.size() < deepest && seen.insert(found->first).second;
         found = categories.find(found->second.parent)) {
        parts.insert(parts.begin(), found->second.name);
    }
    return join(parts, "/");
}

Strings tagsOf(std::string list, const std::string& category) {
    std::ranges::replace_if(list, [](char letter) { return letter == ';' || letter == '\n'; }, ',');
    Strings given = split(list, ',');
    given.push_back(category);
    std::set<std::string> tags;
    for (const std::string& tag : given) {
        Strings parts = split(tag, '/');
        std::erase_if(parts, [](const std::string& part) { return trim(part).empty(); });
        if (!parts.empty()) {
            tags.insert(normalTag(join(parts, "/")));
        }
    }
    return {tags.begin(), tags.end()};
}

void readRow(SQLite::Statement& row, const Categories& categories, Reading& reading) {
    const auto text = [&](int column) { return validUtf8(row.getColumn(column).getText()); };
    const Metadata metadata{.title = std::string(trim(text(1))),
                            .notes = std::string(trim(text(2))),
                            .tags = tagsOf(text(3), categoryPath(categories, row.getColumn(4).getInt64()))};
    const std::string place = fmt::format("library patch {} \"{}\"", text(0), metadata.title);
    Bytes messages;
    for (const char* name : messageColumns) {
        const std::string message = row.getColumn(name).getString();
        if (message.empty()) {
            reading.addProblem(fmt::format("{} is incomplete: it has no message in the column {}", place, name));
            return;
        }
        append(messages, asBytes(message));
    }
    Reading dumps{.onItem = [&](Item&& item) {
        item.metadata = metadata;
        reading.add(std::move(item));
    }};
    readDumps(messages, dumps);
    for (const Problem& problem : dumps.problems) {
        reading.addProblem(fmt::format("{}: {} of its messages", place, problem.message));
    }
    for (const std::string& warning : dumps.warnings) {
        reading.warnings.push_back(place + ": " + warning);
    }
    if (dumps.itemCount == 0 && dumps.problems.empty()) {
        reading.addProblem(place + " holds no dump");
    }
}

void readLibrary(SQLite::Database& library, Reading& reading) {
    const std::set<std::string> columns = columnsOf(library, "patches");
    if (!std::ranges::all_of(messageColumns, [&](const char* name) { return columns.contains(lowerAscii(name)); })) {
        reading.holds = "it is an SQLite database, but not a GNXEdit library";
        return;
    }
    // Early versions have fewer columns.
    Strings wanted;
    for (const char* name : {"id", "name", "description", "tags", "category"}) {
        wanted.emplace_back(columns.contains(name) ? name : "NULL");
    }
    for (const char* name : messageColumns) {
        wanted.push_back(fmt::format("{0} AS {0}", name));
    }
    const Categories categories = categoriesOf(library);
    for (SQLite::Statement row(library, "SELECT " + join(wanted, ", ") + " FROM patches"); row.executeStep();) {
        readRow(row, categories, reading);
    }
    const bool hasAmps = !columnsOf(library, "amps").empty();
    if (const auto amps = hasAmps ? library.execAndGet("SELECT count(*) FROM amps").getInt64() : 0; amps > 0) {
        reading.warnings.push_back(fmt::format(
            "its amp settings ({}) are passed over: GNXEdit stores them without the model data that a unit needs",
            amps));
    }
    reading.holds = "it is a GNXEdit library with no patch in it";
}

void read(const Source& source, Reading& reading) {
    constexpr std::size_t writeVersionOffset = 18;
    Bytes image = toBytes(source.bytes());
    // SQLite refuses a database in memory whose header says that it has a write-ahead log.
    image[writeVersionOffset] = image[writeVersionOffset + 1] = 1;
    // onItem may throw a catalog's own SQLite errors, which are no fault of this file.
    bool isHandingOn = false;
    Reading rows{.onItem = [&](Item&& item) {
        isHandingOn = true;
        reading.add(std::move(item));
        isHandingOn = false;
    }};
    try {
        SQLite::Database library(":memory:", SQLite::OPEN_READWRITE);
        library.exec("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON");
        library.check(sqlite3_deserialize(library.getHandle(), "main", image.data(), std::ssize(image),
                                          std::ssize(image), SQLITE_DESERIALIZE_READONLY));
        readLibrary(library, rows);
    } catch (const SQLite::Exception& error) {
        if (isHandingOn) {
            throw;
        }
        rows.addProblem(fmt::format("the SQLite database cannot be read: {}", error.what()));
    }
    std::ranges::move(rows.problems, std::back_inserter(reading.problems));
    std::ranges::move(rows.warnings, std::back_inserter(reading.warnings));
    reading.holds = rows.holds;
}

bool recognises(const Source& source) {
    return source.bytes().size() >= fileHeaderSize &&
           asText(source.bytes()).starts_with(std::string_view("SQLite format 3\0", 16));
}

}  // namespace
}  // namespace gnxedit

const Importer gnxeditImporter{gnxedit::recognises, gnxedit::read};

}  // namespace patchkeep
