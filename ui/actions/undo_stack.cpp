#include "ui/actions/undo_stack.h"

namespace patchkeep {

void UndoStack::add(UndoStep step) {
    if (!step.changes || step.changes->isEmpty()) {
        return;
    }
    steps_.resize(done_);
    steps_.push_back(std::move(step));
    if (steps_.size() > depth) {
        steps_.pop_front();
    }
    done_ = steps_.size();
}

const UndoStep* UndoStack::next(Direction direction) const {
    if (direction == Direction::Undo) {
        return done_ > 0 ? &steps_[done_ - 1] : nullptr;
    }
    return done_ < steps_.size() ? &steps_[done_] : nullptr;
}

void UndoStack::pass(Direction direction) {
    done_ = direction == Direction::Undo ? done_ - 1 : done_ + 1;
}

void UndoStack::drop(Direction direction) {
    done_ -= direction == Direction::Undo ? 1 : 0;
    steps_.erase(steps_.begin() + static_cast<std::ptrdiff_t>(done_));
}

}  // namespace patchkeep
