#include "exporters/syx.h"

namespace patchkeep {

Bytes writeSyx(std::span<const Item> items) {
    Bytes file;
    while (!items.empty()) {
        const Item& first = items.front();
        std::vector<ByteView> dumps{first.dump};
        for (const Item& next : items.subspan(1)) {
            if (first.framing != Framing::OpensGroup || next.framing != Framing::InGroup ||
                next.patch.device != first.patch.device) {
                break;
            }
            dumps.emplace_back(next.dump);
        }
        if (const auto group =
                first.framing == Framing::OpensGroup ? first.patch.device->joinGroup(dumps) : std::nullopt) {
            append(file, *group);
        } else {
            for (const ByteView dump : dumps) {
                append(file, dump);
            }
        }
        items = items.subspan(dumps.size());
    }
    return file;
}

}  // namespace patchkeep
