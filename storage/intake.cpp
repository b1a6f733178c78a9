#include "storage/intake.h"

#include "core/base/unicode.h"
#include "storage/patches.h"
#include "storage/tags.h"
#include "storage/trash.h"

namespace patchkeep {

Incoming prepareItem(const Item& item) {
    return {contentOf(item), outlineOf(item.patch), item.patch.kind, item.patch.variant, item.framing, item.metadata};
}

// OR FAIL spares SQLite a journal for each statement. Any failure rolls the whole transaction back.
Intake::Intake(Catalog& catalog, ImportId import)
    : catalog_(catalog),
      import_(import),
      now_(currentTime()),
      lastContent_(catalog.integer("SELECT max(id) FROM content").value_or(0)),
      lastPatch_(catalog.integer("SELECT seq FROM sqlite_sequence WHERE name = 'patch'").value_or(0)),
      contents_(contentRows(catalog)),
      patches_(catalog,
               "INSERT OR FAIL INTO patch (id, device, kind, variant, name, sound, revision, added, changed, title, "
               "author, notes, rating)"),
      revisions_(catalog, "INSERT OR FAIL INTO revision (patch, number, content, time, message)"),
      tags_(catalog, "INSERT OR IGNORE INTO tag (patch, name)"),
      // A file that is read again keeps its rows, and regains the patches that were deleted since.
      sources_(catalog, "INSERT OR FAIL INTO source (origin, position, patch, content, framing)",
               "ON CONFLICT DO UPDATE SET patch = excluded.patch WHERE patch IS NULL AND content = excluded.content"),
      index_(catalog) {
    catalog_.runScript("PRAGMA cache_size = -32768");
}

void Intake::beginOrigin(Origin origin) {
    origin_ = std::move(origin);
    firstMessage_ = (origin_.fingerprint ? "Imported from " : "Read from ") + origin_.path;
    originId_.reset();
    position_ = 0;
    tallies_.clear();
}

OriginId Intake::originId() {
    if (!originId_) {
        const auto known = catalog_.integer("SELECT id FROM origin WHERE fingerprint = ? AND location = ?",
                                            {origin_.fingerprint, origin_.location});
        originId_ = OriginId{
            known ? *known
                  : catalog_.insert("INSERT INTO origin (import, path, location, fingerprint) VALUES (?,?,?,?)",
                                    {import_, origin_.path, origin_.location, origin_.fingerprint})};
    }
    return *originId_;
}

Intake::Match Intake::find(const Content& content) {
    Match match;
    for (auto [seen, end] = waitingBySound_.equal_range(content.sound); seen != end; ++seen) {
        if (seen->second.name == content.name) {
            match.patch = seen->second.patch;
            match.content = seen->second.hash == content.hash ? seen->second.content : match.content;
        }
    }
    bool soundIsKnown = false;
    for (Rows rows = catalog_.select("SELECT id, name, hash FROM content WHERE sound = ?", {content.sound});
         rows.next();) {
        soundIsKnown = true;
        match.content = sameBytes(rows.blob(2), content.hash) ? rows.as<ContentId>(0) : match.content;
    }
    if (soundIsKnown && !match.patch) {
        // A patch outside the trash comes first, and of those one that has this name and sound now.
        const auto patch = catalog_.integer(R"(SELECT id FROM patch WHERE id IN (
                SELECT patch FROM content JOIN revision ON revision.content = content.id WHERE sound = ?1 AND name = ?2
                UNION ALL SELECT patch FROM alias WHERE sound = ?1 AND name = ?2)
            ORDER BY trashed IS NOT NULL, sound != ?1 OR name != ?2, id LIMIT 1)",
                                            {content.sound, content.name});
        match.patch = patch ? std::optional(PatchId{*patch}) : std::nullopt;
    }
    return match;
}

PatchId Intake::addPatch(const Incoming& incoming, ContentId content) {
    const PatchId id{++lastPatch_};
    const Metadata& metadata = incoming.metadata;
    patches_.add(id, incoming.content.device->id(), kindNames(incoming.kind), incoming.variant, incoming.content.name,
                 incoming.content.sound, 1, now_, now_, validUtf8(metadata.title), validUtf8(metadata.author),
                 validUtf8(metadata.notes), metadata.rating);
    revisions_.add(id, 1, content, now_, firstMessage_);
    for (const std::string& tag : metadata.tags) {
        tags_.add(id, tagAsKnown(catalog_, tag));
    }
    index_.add(id, incoming.outline);
    added_.push_back(id);
    return id;
}

void Intake::tally(const Incoming& incoming) {
    const Content& content = incoming.content;
    auto found = std::ranges::find(tallies_, content.device, &DeviceTally::device);
    if (found == tallies_.end()) {
        found = tallies_.insert(found, {content.device, incoming.variant});
    }
    found->hasSeveralSlots |= found->firstSlot && content.slot && content.slot != found->firstSlot;
    found->firstSlot = found->firstSlot ? found->firstSlot : content.slot;
}

Stored Intake::add(Incoming incoming, std::optional<PatchId> versionOf) {
    constexpr std::size_t mostWaiting = 1024;
    const Incoming& item = waiting_.emplace_back(std::move(incoming));
    tally(item);
    const Match match = find(item.content);
    const ContentId content = match.content ? *match.content : ContentId{++lastContent_};
    if (!match.content) {
        addContentRow(contents_, content, item.content);
    }
    const Outcome outcome = match.patch ? Outcome::Known : versionOf ? Outcome::Revised : Outcome::Added;
    const PatchId patch = match.patch ? *match.patch : versionOf ? *versionOf : addPatch(item, content);
    if (!match.content || !match.patch) {
        waitingBySound_.emplace(item.content.sound, Seen{content, item.content.hash, item.content.name, patch});
    }
    sources_.add(originId(), position_++, patch, content, item.framing);
    if (outcome != Outcome::Added) {
        known_.push_back(patch);
    }
    if (outcome == Outcome::Revised || (outcome == Outcome::Known && item.metadata != Metadata{})) {
        const Metadata metadata = item.metadata;
        flush();
        if (outcome == Outcome::Revised) {
            addRevision(catalog_, patch, loadContent(catalog_, content), firstMessage_, Reviser::Import);
        }
        mergeMetadata(catalog_, patch, metadata);
    } else if (waiting_.size() >= mostWaiting) {
        flush();
    }
    return {patch, outcome};
}

bool Intake::hasBankAlready(const Device& device) {
    return std::ranges::any_of(
        catalog_.texts(
            "SELECT path FROM origin JOIN bank ON bank.origin = origin.id WHERE fingerprint = ? AND device = ?",
            {origin_.fingerprint, device.id()}),
        [&](const std::string& path) { return lastPartOf(path) == lastPartOf(origin_.path); });
}

std::vector<Bank> Intake::makeBanks(std::string_view name, BankType type) {
    std::vector<Bank> banks;
    for (const DeviceTally& each : tallies_) {
        if (type == BankType::Pulled || (each.hasSeveralSlots && !hasBankAlready(*each.device))) {
            banks.push_back(addBank(catalog_,
                                    {.name = freeBankName(catalog_, name),
                                     .type = type,
                                     .device = each.device,
                                     .variant = each.variant,
                                     .variantIsFixed = true},
                                    originId()));
        }
    }
    return banks;
}

void Intake::flush() {
    for (BulkInsert* rows : {&contents_, &patches_, &revisions_, &tags_, &sources_}) {
        rows->flush();
    }
    index_.flush();
    waiting_.clear();
    waitingBySound_.clear();
}

void Intake::finish() {
    flush();
    restoreFromTrash(catalog_, std::exchange(known_, {}));
    reindexText(catalog_, std::exchange(added_, {}));
    reindexOrigins(catalog_);
    catalog_.runScript("PRAGMA cache_size = -2000");
}

ImportId startImport(Catalog& catalog, std::string_view label) {
    catalog.run("DELETE FROM import WHERE time < ? AND id NOT IN (SELECT import FROM origin)",
                {currentTime() - 24 * 60 * 60});
    return ImportId{
        catalog.insert("INSERT INTO import (time, label) VALUES (?, ?)", {currentTime(), validUtf8(label)})};
}

std::vector<ImportRow> allImports(Catalog& catalog) {
    std::vector<ImportRow> all;
    for (Rows rows = catalog.select("SELECT id, time, label FROM import WHERE EXISTS (SELECT 1 FROM origin WHERE "
                                    "import = import.id) ORDER BY id DESC");
         rows.next();) {
        all.push_back({rows.as<ImportId>(0), rows.integer(1), rows.text(2)});
    }
    return all;
}

}  // namespace patchkeep
