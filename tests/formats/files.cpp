#include "tests/formats/files.h"

#include "exporters/exporter.h"
#include "importers/importer.h"

namespace patchkeep::test {

Contents readAny(ByteView file, std::string fileName) {
    return collect([&](Reading& reading) {
        reading.fileName = std::move(fileName);
        readItems(file, reading);
    });
}

Contents readAnyText(std::string_view text) {
    return readAny(asBytes(text));
}

std::vector<Item> itemsIn(ByteView file, std::string fileName) {
    Contents contents = readAny(file, std::move(fileName));
    if (!contents.problems.empty()) {
        fail("the file has problems: {}", problemsOf(contents));
    }
    return std::move(contents.items);
}

Written writeAs(std::string_view format, const std::vector<Item>& items) {
    Written written;
    written.bytes = exporterNamed(format).write(items, written.warnings);
    return written;
}

Bytes dumpsOf(const std::vector<Item>& items) {
    Bytes dumps;
    for (const Item& item : items) {
        append(dumps, item.dump);
    }
    return dumps;
}

std::string problemsOf(const Contents& contents) {
    Strings messages;
    std::ranges::transform(contents.problems, std::back_inserter(messages), &Problem::message);
    return join(messages, "\n");
}

std::string withFirstReplaced(std::string text, std::string_view from, std::string_view to) {
    return text.replace(text.find(from), from.size(), to);
}

Bytes asUtf16(std::string_view text) {
    Bytes bytes{0xFF, 0xFE};
    for (const Byte letter : asBytes(text)) {
        append(bytes, {letter, 0});
    }
    return bytes;
}

}  // namespace patchkeep::test
