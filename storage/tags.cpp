#include "storage/tags.h"

#include <set>

#include "core/base/error.h"
#include "core/patch/metadata.h"
#include "storage/index.h"

namespace patchkeep {
namespace {

// Tag ?1 and those below it, as a range that the index can serve: "0" follows "/".
const std::string tagOrBelow = "(name = ?1 OR (name > ?1 || '/' AND name < ?1 || '0'))";

}  // namespace

std::vector<TagCount> tagTree(Catalog& catalog) {
    struct Branch {
        TagCount tag;
        PatchId lastCounted{};
    };
    std::map<Strings, Branch> branches;
    std::map<std::string, std::vector<Branch*>> pathOf;
    for (Rows rows = catalog.select("SELECT patch, name FROM tag WHERE patch NOT IN (SELECT id FROM patch WHERE "
                                    "trashed IS NOT NULL) ORDER BY patch");
         rows.next();) {
        const std::string name = rows.text(1);
        std::vector<Branch*>& path = pathOf[name];
        for (std::size_t end = path.empty() ? 0 : name.size(); end < name.size();) {
            end = std::min(name.find('/', end + 1), name.size());
            const std::string prefix = name.substr(0, end);
            path.push_back(&branches.try_emplace(split(lowerAscii(prefix), '/'), Branch{{prefix}}).first->second);
        }
        for (Branch* branch : path) {
            branch->tag.count += std::exchange(branch->lastCounted, rows.as<PatchId>(0)) != rows.as<PatchId>(0) ? 1 : 0;
        }
    }
    std::vector<TagCount> tree;
    tree.reserve(branches.size());
    for (auto& [path, branch] : branches) {
        tree.push_back(std::move(branch.tag));
    }
    return tree;
}

PatchIds patchesTagged(Catalog& catalog, std::string_view tag) {
    return catalog.numbers<PatchId>(
        "SELECT DISTINCT patch FROM tag INDEXED BY tag_by_name WHERE name >= ?1 AND name < ?1 || '0' AND " + tagOrBelow,
        {normalTag(tag)});
}

std::string tagAsKnown(Catalog& catalog, std::string_view tag) {
    const std::string normal = normalTag(tag);
    const Strings known = catalog.texts("SELECT name FROM tag WHERE name = ? LIMIT 1", {normal});
    return known.empty() ? normal : known[0];
}

std::size_t changeTags(Catalog& catalog, const PatchIds& ids, const Strings& add, const Strings& remove) {
    Transaction transaction(catalog);
    const std::string list = idList(ids);
    std::set<PatchId> changed;
    const auto note = [&](const PatchIds& more) { changed.insert(more.begin(), more.end()); };
    for (const std::string& tag : remove) {
        note(catalog.numbers<PatchId>(
            "DELETE FROM tag WHERE patch IN (SELECT value FROM json_each(?2)) AND " + tagOrBelow + " RETURNING patch",
            {normalTag(tag), list}));
    }
    for (const std::string& tag : add) {
        note(catalog.numbers<PatchId>("INSERT OR IGNORE INTO tag SELECT value, ? FROM json_each(?) RETURNING patch",
                                      {tagAsKnown(catalog, tag), list}));
    }
    reindexText(catalog, {changed.begin(), changed.end()});
    transaction.commit();
    return changed.size();
}

std::size_t renameTag(Catalog& catalog, std::string_view from, std::string_view to) {
    Transaction transaction(catalog);
    const std::string old = normalTag(from);
    const PatchIds ids = patchesTagged(catalog, old);
    if (ids.empty()) {
        fail("there is no tag \"{}\"{}", from, suggestion(from, catalog.texts("SELECT DISTINCT name FROM tag")));
    }
    // All go before any comes back, since the new name may lie below the old one.
    std::map<std::string, PatchIds> moved;
    for (Rows rows = catalog.select("DELETE FROM tag WHERE " + tagOrBelow + " RETURNING name, patch", {old});
         rows.next();) {
        moved[normalTag(to) + rows.text(0).substr(old.size())].push_back(rows.as<PatchId>(1));
    }
    for (const auto& [name, patches] : moved) {
        catalog.run("INSERT OR IGNORE INTO tag SELECT value, ? FROM json_each(?)",
                    {tagAsKnown(catalog, name), idList(patches)});
    }
    reindexText(catalog, ids);
    transaction.commit();
    return ids.size();
}

}  // namespace patchkeep
