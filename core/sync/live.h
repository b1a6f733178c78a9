#pragma once

#include "core/edit/edit.h"
#include "core/sync/push.h"

// What touches only the edit buffer and the selection, and never a stored slot.
namespace patchkeep {

// Stored, Upgraded, or Sent where the unit cannot confirm it. `allow` is asked about values out of range; where it is
// empty, the answer is yes. Throws an Error if the patch is refused or does not arrive.
SlotOutcome audition(Unit& unit, const Item& item, const std::function<bool(const Question&)>& allow = {});

// Returns whether the unit confirms it. Unsaved edits are lost, as on the unit's own panel.
bool selectSlot(Unit& unit, Slot slot);

// Changes the sound that is playing.
class LiveEditor {
public:
    // `assumed` stands in for an edit buffer that cannot be read.
    explicit LiveEditor(Unit& unit, const std::optional<Patch>& assumed = std::nullopt);

    const Patch& patch() const { return patch_; }
    // False where patch() is only a default patch with the changes made so far.
    bool isKnown() const { return known_; }

    // Sends the unit's own messages, reads back, and resends the whole buffer for what is still not so. Returns
    // whether the unit confirms it. A mistake in any assignment is thrown before anything is sent.
    bool set(const std::vector<Assignment>& assignments);
    // For a knob that is being dragged: nothing is read back after a message that fits.
    void turn(std::string_view key, Raw raw);

private:
    using Edit = std::function<Edited(const Patch&)>;

    bool change(const Strings& keys, const Edit& edit, bool check);
    void resend(const Patch& patch);

    Unit& unit_;
    Patch patch_;
    bool known_ = true;
};

}  // namespace patchkeep
