#include "storage/bulk_insert.h"

#include "core/base/text.h"

namespace patchkeep {

std::string BulkInsert::statementFor(std::size_t rows) const {
    const std::string row = "(" + join(Strings(columns_, "?"), ",") + ")";
    return head_ + " VALUES " + join(Strings(rows, row), ",") + " " + tail_;
}

void BulkInsert::flush() {
    std::span<const SqlValue> rest = values_;
    for (const std::size_t rows : {32, 1}) {
        const std::size_t size = rows * columns_;
        const std::string sql = rest.size() >= size ? statementFor(rows) : "";
        for (; rest.size() >= size; rest = rest.subspan(size)) {
            catalog_.run(sql, rest.first(size));
        }
    }
    values_.clear();
}

}  // namespace patchkeep
