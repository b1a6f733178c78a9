#include <wx/button.h>
#include <wx/choice.h>
#include <wx/sizer.h>

#include "core/compare/values.h"
#include "ui/gui/controls/parts.h"
#include "ui/gui/history/difference_view.h"
#include "ui/gui/history/review_dialog.h"
#include "ui/gui/panes.h"
#include "ui/gui/text.h"

namespace patchkeep {
namespace {

class ComparePatchesDialog : public ReviewDialog {
public:
    ComparePatchesDialog(wxWindow* parent, Workspace& workspace, const std::array<patchkeep::Ref, 2>& refs)
        : ReviewDialog(parent, workspace, "Compare Patches") {
        auto* sizer = new wxBoxSizer(wxVERTICAL);
        wxSizer* fields = makeFields(2);
        for (std::size_t index = 0; index < refs.size(); ++index) {
            Half& half = halves_[index];
            half.row = patchRow(workspace.catalog(), refs[index].patch);
            half.revisions = revisionsOf(workspace.catalog(), half.row.id);
            half.choice = addChoice(*fields, index == 0 ? "&Left" : "&Right", [this] { compare(); });
            for (const Revision& revision : half.revisions) {
                const int item = half.choice->Append(cellText(half.row.label + ": " + revisionLine(revision)));
                if (item == 0 || revision.number == refs[index].revision) {
                    half.choice->SetSelection(item);
                }
            }
        }
        sizer->Add(fields, wxSizerFlags().Expand().Border(wxBOTTOM, FromDIP(10)));
        sizer->Add(view_ = new DifferenceView(this), wxSizerFlags(1).Expand());
        wxButton* merge = makeButton(this, "&Merge Right into Left...", [this] { EndModal(wxID_APPLY); });
        merge->Enable(refs[0].patch != refs[1].patch);
        finish(sizer, {merge});
        compare();
    }

private:
    struct Half {
        PatchRow row;
        std::vector<Revision> revisions;
        wxChoice* choice = nullptr;

        patchkeep::Ref ref() const { return {row.id, revisions.at(choice->GetSelection()).number}; }
        std::string name() const {
            return revisions.size() == 1 ? row.label : fmt::format("{}, revision {}", row.label, ref().revision);
        }
    };

    void compare() {
        Catalog& catalog = workspace().catalog();
        view_->showPatches(presentedPatch(catalog, halves_[0].ref()), halves_[0].name(),
                           presentedPatch(catalog, halves_[1].ref()), halves_[1].name());
    }

    std::array<Half, 2> halves_;
    DifferenceView* view_ = nullptr;
};

}  // namespace

void comparePatches(wxWindow* parent, Workspace& workspace, Ref left, Ref right) {
    workspace.attempt([&] {
        requireComparable(loadItem(workspace.catalog(), left).patch, loadItem(workspace.catalog(), right).patch);
        const int answer = ComparePatchesDialog(parent, workspace, {left, right}).ShowModal();
        if (answer == wxID_APPLY) {
            mergeIntoPatch(parent, workspace, left.patch, right.patch);
        }
    });
}

}  // namespace patchkeep
