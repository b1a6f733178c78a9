#include "core/devices/fractal/upgrade.h"

#include "core/devices/fractal/fractal.h"
#include "core/patch/routing.h"

namespace patchkeep::fractal {
namespace {

bool beginsWith(std::span<const Raw> longer, std::span<const Raw> start) {
    return longer.size() >= start.size() && std::ranges::equal(longer.first(start.size()), start);
}

std::vector<Raw> wordsOf(const Record& record) {
    std::vector<Raw> words(record.x->values().begin(), record.x->values().end());
    if (record.y != nullptr) {
        words.insert(words.end(), record.y->values().begin(), record.y->values().end());
    }
    return words;
}

// New values follow either each half or the whole record.
bool keepsValues(const Record& sent, const Record& held) {
    return beginsWith(wordsOf(held), wordsOf(sent)) ||
           (beginsWith(held.x->values(), sent.x->values()) &&
            (sent.y == nullptr || (held.y != nullptr && beginsWith(held.y->values(), sent.y->values()))));
}

}  // namespace

Upgrade upgradeOf(const Patch& sent, const Patch& held) {
    if (sent.kind != Kind::Patch || held.kind != Kind::Patch || sent.name != held.name ||
        held.versionTag < sent.versionTag || gridBlock(sent)->cells != gridBlock(held)->cells) {
        return Upgrade::No;
    }
    const bool retagged = held.versionTag > sent.versionTag;
    const std::vector<Record> before = FractalDevice::recordsOf(sent);
    const std::vector<Record> after = FractalDevice::recordsOf(held);
    bool grew = false;
    bool kept = true;
    for (const Record& record : before) {
        const auto found = std::ranges::find(after, record.code(), &Record::code);
        kept = kept && found != after.end() && keepsValues(record, *found);
        grew = grew || (found != after.end() && found->length() > record.length());
    }
    for (const Record& record : after) {
        if (std::ranges::find(before, record.code(), &Record::code) == before.end()) {
            const bool alwaysThere = record.code() >= noiseGateCode && record.code() <= controllersCode;
            grew = grew || alwaysThere;
            kept = kept && alwaysThere;
        }
    }
    if (kept) {
        return retagged || grew ? Upgrade::KeepsValues : Upgrade::No;
    }
    return retagged ? Upgrade::ChangesValues : Upgrade::No;
}

bool isNewer(const Patch& patch, const Patch& loaded) {
    if (patch.versionTag != loaded.versionTag) {
        return patch.versionTag > loaded.versionTag;
    }
    // Firmware adds parameters without always changing the tag.
    return std::ranges::any_of(patch.blocks, [&](const Block& block) {
        const Block* own = loaded.block(block.id());
        return own != nullptr && own->cells.size() < block.cells.size();
    });
}

}  // namespace patchkeep::fractal
