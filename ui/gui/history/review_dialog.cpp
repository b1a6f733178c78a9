#include "ui/gui/history/review_dialog.h"

#include <wx/button.h>
#include <wx/choice.h>
#include <wx/sizer.h>

#include "storage/definitions.h"
#include "ui/gui/controls/parts.h"
#include "ui/gui/text.h"

namespace patchkeep {

ReviewDialog::ReviewDialog(wxWindow* parent, Workspace& workspace, std::string_view title)
    : wxDialog(wxGetTopLevelParent(parent), wxID_ANY, cellText(title), wxDefaultPosition, wxDefaultSize,
               wxDEFAULT_DIALOG_STYLE | wxRESIZE_BORDER),
      workspace_(workspace) {}

wxFlexGridSizer* ReviewDialog::makeFields(int count) {
    auto* fields = new wxFlexGridSizer(2 * count, FromDIP(wxSize(8, 4)));
    for (int field = 0; field < count; ++field) {
        fields->AddGrowableCol(2 * field + 1);
    }
    return fields;
}

wxChoice* ReviewDialog::addChoice(wxSizer& sizer, const wxString& label, const std::function<void()>& onChoice) {
    wxChoice* choice = nullptr;
    addLabelled(sizer, label, [&] { return choice = new wxChoice(this, wxID_ANY); }, this);
    choice->SetMinSize({FromDIP(200), -1});
    choice->Bind(wxEVT_CHOICE, [this, onChoice](wxCommandEvent&) { workspace_.attempt(onChoice); });
    return choice;
}

void ReviewDialog::finish(wxSizer* sizer, std::initializer_list<wxButton*> actions) {
    auto* buttons = new wxBoxSizer(wxHORIZONTAL);
    for (wxButton* button : actions) {
        buttons->Add(button, wxSizerFlags().Border(wxRIGHT));
    }
    buttons->AddStretchSpacer();
    buttons->Add(new wxButton(this, wxID_CLOSE, "", wxDefaultPosition, wxDefaultSize, 0, wxDefaultValidator, "Close"));
    SetEscapeId(wxID_CLOSE);
    sizer->Add(buttons, wxSizerFlags().Expand().Border(wxTOP, FromDIP(10)));
    finishDialog(*this, sizer, {860, 620});
}

Patch presentedPatch(Catalog& catalog, Ref ref) {
    return presenterOf(catalog).present(loadItem(catalog, ref).patch);
}

std::string revisionLine(const Revision& revision) {
    return fmt::format("Revision {}, {}", revision.number, localTime(revision.time));
}

}  // namespace patchkeep
