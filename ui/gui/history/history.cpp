#include <wx/button.h>
#include <wx/choice.h>
#include <wx/sizer.h>

#include "ui/actions/editing.h"
#include "ui/gui/controls/parts.h"
#include "ui/gui/controls/text_table.h"
#include "ui/gui/history/difference_view.h"
#include "ui/gui/history/review_dialog.h"
#include "ui/gui/panes.h"
#include "ui/gui/text.h"

namespace patchkeep {
namespace {

class HistoryDialog : public ReviewDialog {
public:
    HistoryDialog(wxWindow* parent, Workspace& workspace, PatchId id)
        : ReviewDialog(parent, workspace, "History of " + patchRow(workspace.catalog(), id).label), id_(id) {
        auto* sizer = new wxBoxSizer(wxVERTICAL);
        timeline_ = new TextTable(this, "Revisions", {{"Revision", 2}, {"When", 3}, {"What changed", 10}});
        timeline_->Bind(wxEVT_LIST_ITEM_SELECTED,
                        [this](wxListEvent&) { this->workspace().attempt([&] { compare(); }); });
        sizer->Add(timeline_, wxSizerFlags(2).Expand());
        wxSizer* fields = makeFields(1);
        against_ = addChoice(*fields, "Compare &with", [this] { compare(); });
        sizer->Add(fields, wxSizerFlags().Border(wxTOP | wxBOTTOM, FromDIP(8)));
        against_->SetMinSize({FromDIP(300), -1});
        sizer->Add(view_ = new DifferenceView(this), wxSizerFlags(3).Expand());
        restore_ = makeButton(this, "&Restore This Revision", [this] { restore(); });
        restore_->SetToolTip("Makes it the newest revision. The others stay.");
        wxButton* hear = makeButton(this, "&Try on Unit", [this] { tryOnUnit(this, this->workspace(), chosen()); });
        hear->Enable(patchRow(workspace.catalog(), id).kind == Kind::Patch);
        finish(sizer, {restore_, hear});
        reload();
        timeline_->SetFocus();
        subscription_ = workspace.onChange([this] { this->workspace().attempt([&] { reload(); }); });
    }

private:
    patchkeep::Ref chosen() const { return {id_, revisions_.at(timeline_->selectedRow().value_or(0)).number}; }

    void reload() {
        Catalog& catalog = workspace().catalog();
        if (!hasPatch(catalog, id_) || revisionsOf(catalog, id_).size() == revisions_.size()) {
            return;
        }
        revisions_ = revisionsOf(catalog, id_);
        std::vector<TextRow> rows;
        wxArrayString choices;
        choices.push_back("The revision before it");
        for (const Revision& revision : revisions_) {
            rows.push_back({{fmt::format("{}{}", revision.number, rows.empty() ? " (current)" : ""),
                             localTime(revision.time), revision.message}});
            choices.push_back(toWx(revisionLine(revision)));
        }
        against_->Set(choices);
        against_->SetSelection(0);
        timeline_->setRows(std::move(rows));
        timeline_->selectRow(0);
    }

    void compare() {
        const std::size_t row = timeline_->selectedRow().value_or(0);
        const Revision& revision = revisions_.at(row);
        const int other =
            against_->GetSelection() > 0 ? revisions_.at(against_->GetSelection() - 1).number : revision.parent;
        restore_->Enable(row != 0);
        if (other == 0) {
            view_->showNothing("This is the first revision.");
            return;
        }
        const auto [older, newer] = std::minmax(other, revision.number);
        Catalog& catalog = workspace().catalog();
        view_->showPatches(presentedPatch(catalog, {id_, older}), fmt::format("Revision {}", older),
                           presentedPatch(catalog, {id_, newer}), fmt::format("Revision {}", newer));
    }

    void restore() {
        timeline_->SetFocus();
        workspace().change("Restore Revision", [ref = chosen()](Catalog& catalog) { restoreRevision(catalog, ref); });
    }

    PatchId id_;
    std::vector<Revision> revisions_;
    TextTable* timeline_ = nullptr;
    wxChoice* against_ = nullptr;
    DifferenceView* view_ = nullptr;
    wxButton* restore_ = nullptr;
    Subscription subscription_;
};

}  // namespace

void showHistory(wxWindow* parent, Workspace& workspace, PatchId id) {
    workspace.attempt([&] { HistoryDialog(parent, workspace, id).ShowModal(); });
}

}  // namespace patchkeep
