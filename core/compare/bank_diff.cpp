#include "core/compare/bank_diff.h"

#include "core/compare/values.h"
#include "core/devices/device.h"

namespace patchkeep {
namespace {

// The patches of a bank that are not yet accounted for.
using Unmatched = std::map<Slot, const Patch*>;

bool areComparable(const Patch& left, const Patch& right) {
    return left.device == right.device && left.kind == right.kind;
}

class BankDiffer {
public:
    BankDiffer(const BankPatches& before, const BankPatches& after) {
        for (const auto& [slot, patch] : before) {
            old_[slot] = &patch;
        }
        for (const auto& [slot, patch] : after) {
            new_[slot] = &patch;
        }
    }

    std::vector<SlotDifference> run() {
        matchInPlace([](const Patch& was, const Patch& is) { return identityOf(was) == identityOf(is); });
        matchMoved(identityOf, false);
        matchInPlace([](const Patch& was, const Patch& is) { return was.name == is.name; });
        matchMoved([](const Patch& patch) { return Identity{patch.name, 0}; }, true);
        matchInPlace([](const Patch& /*was*/, const Patch& /*is*/) { return true; });
        for (const auto& [slot, patch] : old_) {
            found_.push_back({.change = SlotChange::Removed, .from = slot, .nameBefore = patch->name});
        }
        for (const auto& [slot, patch] : new_) {
            found_.push_back({.change = SlotChange::Added, .to = slot, .nameAfter = patch->name});
        }
        std::ranges::stable_sort(found_, {}, [](const SlotDifference& each) {
            return std::pair(each.to ? each.to : each.from, each.to.has_value());
        });
        return std::move(found_);
    }

private:
    using Identity = std::pair<std::string, std::uint64_t>;

    static Identity identityOf(const Patch& patch) { return {patch.name, patch.device->soundHash(patch)}; }

    void match(Slot from, Slot to) {
        const Patch& was = *old_.at(from);
        const Patch& is = *new_.at(to);
        if (!areComparable(was, is)) {
            return;
        }
        // Live pedal positions differ between two dumps of one sound, and do not make a slot a changed one.
        auto differences = identityOf(was) == identityOf(is) ? std::vector<Difference>{} : diffPatches(was, is);
        if (from != to || !differences.empty()) {
            found_.push_back({from == to ? SlotChange::Changed : SlotChange::Moved, from, to, was.name, is.name,
                              std::move(differences)});
        }
        old_.erase(from);
        new_.erase(to);
    }

    void matchInPlace(bool (*belong)(const Patch&, const Patch&)) {
        for (const auto& [slot, patch] : Unmatched(old_)) {
            if (const auto other = new_.find(slot); other != new_.end() && belong(*patch, *other->second)) {
                match(slot, slot);
            }
        }
    }

    void matchMoved(Identity (*identify)(const Patch&), bool mustBeUnique) {
        std::map<Identity, std::pair<std::vector<Slot>, std::vector<Slot>>> groups;
        for (const auto& [slot, patch] : old_) {
            groups[identify(*patch)].first.push_back(slot);
        }
        for (const auto& [slot, patch] : new_) {
            groups[identify(*patch)].second.push_back(slot);
        }
        for (const auto& [identity, slots] : groups) {
            const auto& [from, to] = slots;
            if (mustBeUnique && (identity.first.empty() || from.size() != 1 || to.size() != 1)) {
                continue;
            }
            for (std::size_t index = 0; index < std::min(from.size(), to.size()); ++index) {
                match(from[index], to[index]);
            }
        }
    }

    Unmatched old_;
    Unmatched new_;
    std::vector<SlotDifference> found_;
};

}  // namespace

std::vector<SlotDifference> diffBanks(const BankPatches& before, const BankPatches& after) {
    return BankDiffer(before, after).run();
}

}  // namespace patchkeep
