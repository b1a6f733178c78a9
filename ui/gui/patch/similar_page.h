#pragma once

#include <wx/panel.h>

#include "core/patch/patch.h"
#include "ui/gui/workspace.h"

namespace patchkeep {

class Paragraph;
class TextTable;

// The patches that sound most like this one.
class SimilarPage : public wxPanel {
public:
    SimilarPage(wxWindow* parent, Workspace& workspace);
    void showPatch(PatchId id, const Patch& patch);

private:
    Workspace& workspace_;
    PatchId id_{};
    PatchIds found_;
    Paragraph* note_ = nullptr;
    TextTable* table_ = nullptr;
    std::unique_ptr<Worker> worker_;
};

}  // namespace patchkeep
