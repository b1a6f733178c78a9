#pragma once

#include <wx/panel.h>

#include "core/patch/patch.h"

class wxCheckBox;
class wxStaticText;

namespace patchkeep {

class TextTable;

// Two patches side by side, with what differs marked.
class DifferenceView : public wxPanel {
public:
    explicit DifferenceView(wxWindow* parent);

    void showPatches(const Patch& left, std::string_view leftName, const Patch& right, std::string_view rightName);
    void showNothing(std::string_view why);

private:
    void fill();

    std::optional<std::pair<Patch, Patch>> patches_;
    wxStaticText* count_ = nullptr;
    wxCheckBox* all_ = nullptr;
    TextTable* table_ = nullptr;
};

}  // namespace patchkeep
