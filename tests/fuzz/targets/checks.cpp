#include "tests/fuzz/targets/checks.h"

#include "core/base/hash.h"
#include "core/compare/merge.h"
#include "core/compare/similarity.h"
#include "core/devices/cabs.h"
#include "exporters/exporter.h"
#include "importers/importer.h"
#include "ui/actions/patch_text.h"

namespace patchkeep::fuzz {
namespace {

void checkExactFormat(const Item& item, std::string_view format) {
    Strings warnings;
    const test::Contents read = readAnyFile(exporterNamed(format).write({&item, 1}, warnings));
    require(read.problems.empty(), read.problems.empty() ? "" : "its own text is refused: " + read.problems[0].message);
    require(read.items.size() == 1 && read.items[0].dump == item.dump, "text gives the same dump back");
}

// A format that cannot hold the item refuses it, and reads whatever it did write.
void checkOtherFormat(const Item& item, const Exporter& exporter) {
    Strings warnings;
    Bytes file;
    if (attempt([&] { file = exporter.write({&item, 1}, warnings); })) {
        readAnyFile(file);
    }
}

void checkWords(const Item& item) {
    factsAbout(item);
    routingLines(item.patch);
    parameterLines(item.patch);
    warningsOf(item);
    item.patch.device->cabsNeeded(item.patch);
}

void checkComparisons(const Patch& patch) {
    patch.device->soundHash(patch);
    signatureOf(patch);
    require(diffPatches(patch, patch).empty(), "a patch does not differ from itself");
    for (const Item& sample : sampleItems()) {
        if (sample.patch.device == patch.device && sample.patch.kind == patch.kind) {
            const double score = similarity(patch, sample.patch);
            require(score >= 0 && score <= 1, "a score is between 0 and 1");
            summarise(diffPatches(sample.patch, patch));
            attempt([&] { mergePatches(sample.patch, sample.patch, patch, {.preferred = Side::Theirs}); });
        }
    }
}

void checkConversions(const Patch& patch) {
    for (const std::string& variant : patch.device->info().variants) {
        attempt([&] { makeItem(patch.device->convert(patch, variant)); });
    }
}

}  // namespace

void require(bool holds, std::string_view promise) {
    if (!holds) {
        throw std::logic_error(fmt::format("broken: {}", promise));
    }
}

bool attempt(const std::function<void()>& action) {
    try {
        action();
    } catch (const Error& error) {
        require(*error.what() != '\0', "an error names its cause");
        return false;
    }
    return true;
}

void checkItem(const Item& item) {
    const Device& device = *item.patch.device;
    require(device.encode(item.patch) == item.dump, "what decodes encodes to the same bytes");
    require(device.decode(item.dump) == item.patch, "a dump always decodes alike");
    const std::uint64_t hash = shortHash(item.dump);
    switch (hash % 16) {
        case 0:
            return checkExactFormat(item, "json");
        case 1:
            return checkExactFormat(item, "xml");
        case 2:
            return checkOtherFormat(item, exporters()[hash / 16 % exporters().size()]);
        case 3:
            return checkWords(item);
        case 4:
            return checkComparisons(item.patch);
        case 5:
            return checkConversions(item.patch);
        default:
            return;
    }
}

bool checkContents(const test::Contents& contents) {
    std::ranges::for_each(contents.items, checkItem);
    return !contents.items.empty();
}

test::Contents readAnyFile(ByteView file) {
    test::Contents contents = test::collect([&](Reading& reading) { readItems(file, reading); });
    require(!contents.items.empty() || !contents.problems.empty() || !contents.holds.empty(),
            "a file gives items or a reason");
    return contents;
}

const std::vector<Item>& sampleItems() {
    static const std::vector<Item> all = [] {
        std::vector<Item> items;
        for (const std::string& device : test::patchDevices()) {
            items.push_back(test::samplePatch(device, "Lead", {}, 1));
        }
        items.push_back(makeCab(usualCabDevice(), {0.5, -0.25}, "Cab", std::nullopt));
        items.push_back(test::onlyItem(bytesOf({sysexStart, 0x41, 0x10, 0x42, 0x12, 0x40, sysexEnd})));
        return items;
    }();
    return all;
}

}  // namespace patchkeep::fuzz
