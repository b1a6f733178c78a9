#pragma once

#include <deque>

#include "storage/undo.h"

namespace patchkeep {

struct UndoStep {
    std::string label;
    std::shared_ptr<const Changeset> changes;
};

// The steps that can be undone, and after them those that can be redone.
class UndoStack {
public:
    using Direction = Changeset::Direction;
    static constexpr std::size_t depth = 200;

    // Nothing can be redone afterwards. A step that changed nothing is ignored.
    void add(UndoStep step);
    // Null if there is none.
    const UndoStep* next(Direction direction) const;
    // Call one of these when the next step has been applied, or never can be.
    void pass(Direction direction);
    void drop(Direction direction);

private:
    std::deque<UndoStep> steps_;
    std::size_t done_ = 0;
};

}  // namespace patchkeep
