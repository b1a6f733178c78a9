#include "ui/gui/history/difference_view.h"

#include <wx/checkbox.h>
#include <wx/sizer.h>

#include "ui/actions/side_by_side.h"
#include "ui/gui/controls/parts.h"
#include "ui/gui/controls/text_table.h"
#include "ui/gui/text.h"

namespace patchkeep {

DifferenceView::DifferenceView(wxWindow* parent) : wxPanel(parent) {
    auto* bar = new wxBoxSizer(wxHORIZONTAL);
    bar->Add(count_ = makeLine(this, "Difference count"), wxSizerFlags(1).CentreVertical());
    bar->Add(all_ = new wxCheckBox(this, wxID_ANY, "Show what is the &same too"), wxSizerFlags().CentreVertical());
    all_->SetName(all_->GetLabelText());
    all_->Bind(wxEVT_CHECKBOX, [this](wxCommandEvent&) { fill(); });
    table_ = new TextTable(this, "Differences", {{"Block", 6}, {"Parameter", 8}, {"", 10}, {"", 1}, {"", 10}});
    SetSizer(new wxBoxSizer(wxVERTICAL));
    GetSizer()->Add(bar, wxSizerFlags().Expand().Border(wxBOTTOM));
    GetSizer()->Add(table_, wxSizerFlags(1).Expand());
}

void DifferenceView::showPatches(const Patch& left, std::string_view leftName, const Patch& right,
                                 std::string_view rightName) {
    patches_.emplace(left, right);
    table_->setHeading(2, leftName);
    table_->setHeading(4, rightName);
    fill();
}

void DifferenceView::showNothing(std::string_view why) {
    patches_.reset();
    table_->setHeading(2, "");
    table_->setHeading(4, "");
    table_->setRows({});
    count_->SetLabel(labelText(why));
}

void DifferenceView::fill() {
    if (!patches_) {
        return;
    }
    try {
        const auto& [left, right] = *patches_;
        const bool showsAll = all_->GetValue();
        std::vector<TextRow> rows;
        std::size_t count = 0;
        bool anyInferred = false;
        for (const PairedLine& line : showsAll ? pairedLines(left, right) : pairedLines(diffPatches(left, right))) {
            count += line.differs ? 1 : 0;
            anyInferred = anyInferred || line.left.ends_with(" *") || line.right.ends_with(" *");
            rows.push_back({{line.subject, line.label, line.left, line.differs ? "≠" : "", line.right},
                            line.differs && showsAll ? Tint::Changed : Tint::None});
        }
        table_->setRows(std::move(rows));
        count_->SetLabel(labelText((count == 0 ? "No differences" : counted(count, "difference")) +
                                   (anyInferred ? " (* inferred name or scale)" : "")));
    } catch (const Error& error) {
        showNothing(asSentence(error.what()));
    }
}

}  // namespace patchkeep
