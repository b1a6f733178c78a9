#pragma once

#include <wx/dialog.h>

#include "storage/patches.h"
#include "ui/gui/workspace.h"

class wxButton;
class wxChoice;
class wxFlexGridSizer;

namespace patchkeep {

// A resizable dialog whose only way out is Close.
class ReviewDialog : public wxDialog {
protected:
    ReviewDialog(wxWindow* parent, Workspace& workspace, std::string_view title);

    Workspace& workspace() { return workspace_; }
    wxFlexGridSizer* makeFields(int count);
    wxChoice* addChoice(wxSizer& sizer, const wxString& label, const std::function<void()>& onChoice);
    void finish(wxSizer* sizer, std::initializer_list<wxButton*> actions);

private:
    Workspace& workspace_;
};

// In the words of the catalog's own parameter lists.
Patch presentedPatch(Catalog& catalog, Ref ref);
// "Revision 3, 2026-03-01 20:15"
std::string revisionLine(const Revision& revision);

}  // namespace patchkeep
