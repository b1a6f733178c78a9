#include "ui/actions/side_by_side.h"

#include "core/compare/values.h"
#include "core/patch/routing.h"

namespace patchkeep {

std::string sideText(const std::optional<DiffValue>& value) {
    return value ? value->text() + (value->inferred ? " *" : "") : "";
}

std::vector<PairedLine> pairedLines(const std::vector<Difference>& differences) {
    std::vector<PairedLine> lines;
    lines.reserve(differences.size());
    for (const Difference& each : differences) {
        lines.push_back({each.subject, each.label, sideText(each.before), sideText(each.after)});
    }
    return lines;
}

std::vector<PairedLine> pairedLines(const Patch& left, const Patch& right) {
    std::vector<Difference> differences = diffPatches(left, right);
    std::vector<PairedLine> placed;
    for (const Parameter& parameter : listedParameters(left)) {
        const auto found = std::ranges::find(differences, parameter.key(), &Difference::key);
        if (found != differences.end()) {
            placed.push_back(pairedLines({*found}).front());
            differences.erase(found);
        } else if (const auto other = findParameter(right, parameter.key()); other && sameValue(parameter, *other) &&
                                                                             parameter.block != gridBlock(left) &&
                                                                             left.kind != Kind::Ir) {
            placed.push_back({parameter.block->spec->label, parameter.spec->label, sideText(valueOf(parameter)),
                              sideText(valueOf(*other)), false});
        }
    }
    std::vector<PairedLine> lines = pairedLines(differences);
    std::ranges::move(placed, std::back_inserter(lines));
    return lines;
}

std::vector<MergeBase> mergeBases(Catalog& catalog, PatchId ours, PatchId theirs) {
    struct Candidate {
        MergeBase base;
        std::uint64_t sound = 0;
        bool isCurrent = false;
    };
    const Snapshot snapshot(catalog);
    const std::array tips{loadItem(catalog, {ours}).patch, loadItem(catalog, {theirs}).patch};
    std::vector<Candidate> candidates;
    for (const PatchId id : {ours, theirs}) {
        const std::vector<Revision> revisions = revisionsOf(catalog, id);
        for (const Revision& revision : revisions) {
            const Patch patch = loadItem(catalog, {id, revision.number}).patch;
            candidates.push_back(
                {{{id, revision.number}, diffPatches(patch, tips[0]).size() + diffPatches(patch, tips[1]).size()},
                 patch.device->soundHash(patch),
                 &revision == revisions.data()});
        }
    }
    const auto rank = [&](const Candidate& candidate) {
        const bool isShared = std::ranges::any_of(candidates, [&](const Candidate& other) {
            return other.sound == candidate.sound && other.base.ref.patch != candidate.base.ref.patch;
        });
        return std::tuple(!isShared, candidate.isCurrent, candidate.base.distance);
    };
    std::vector<Candidate> sorted = candidates;
    std::ranges::stable_sort(sorted, {}, rank);
    std::vector<MergeBase> bases;
    std::ranges::transform(sorted, std::back_inserter(bases), &Candidate::base);
    return bases;
}

}  // namespace patchkeep
