#pragma once

#include <wx/scrolwin.h>

#include <functional>

#include "core/edit/edit.h"

namespace patchkeep {

class ParameterRow;

// A control for each of some parameters. Rows are made a few at a time, and only as far as the user scrolls.
class ParameterList : public wxScrolledWindow {
public:
    using OnEdit = std::function<void(const Assignment&)>;

    ParameterList(wxWindow* parent, OnEdit onEdit);

    // Rows that still fit their parameter stay, so that a slider survives being dragged.
    void showParameters(const Patch& patch, Strings keys);
    // Hands on a value that was typed without Enter.
    void commitTyping();

private:
    void addRows();
    void placeRows();
    std::size_t rowsWanted() const;

    OnEdit onEdit_;
    Patch patch_;
    Strings keys_;
    std::vector<ParameterRow*> rows_;
    int rowHeight_ = 0;
};

}  // namespace patchkeep
