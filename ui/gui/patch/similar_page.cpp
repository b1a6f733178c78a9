#include "ui/gui/patch/similar_page.h"

#include <wx/button.h>
#include <wx/sizer.h>

#include "storage/likeness.h"
#include "storage/patches.h"
#include "ui/actions/library.h"
#include "ui/gui/controls/parts.h"
#include "ui/gui/controls/text_table.h"
#include "ui/gui/panes.h"

namespace patchkeep {

SimilarPage::SimilarPage(wxWindow* parent, Workspace& workspace) : wxPanel(parent), workspace_(workspace) {
    note_ = new Paragraph(this, "Similar note");
    table_ = new TextTable(this, "Similar patches", {{"Patch", 6}, {"Device", 5}, {"Amp", 5}, {"Alike", 2}});
    const auto withChosen = [this](bool compares) {
        if (const auto row = table_->selectedRow(); row && compares) {
            comparePatches(this, workspace_, {id_}, {found_[*row]});
        } else if (row) {
            CallAfter([this, id = found_[*row]] { workspace_.selectPatch(id); });
        }
    };
    auto* buttons = new wxBoxSizer(wxHORIZONTAL);
    for (wxButton* button : {makeButton(this, "Go to Patch", [withChosen] { withChosen(false); }),
                             makeButton(this, "Compare...", [withChosen] { withChosen(true); })}) {
        button->Bind(wxEVT_UPDATE_UI, [this](wxUpdateUIEvent& event) { event.Enable(!!table_->selectedRow()); });
        buttons->Add(button, wxSizerFlags().Border(wxRIGHT));
    }
    table_->Bind(wxEVT_LIST_ITEM_ACTIVATED, [withChosen](wxListEvent&) { withChosen(false); });
    SetSizer(new wxBoxSizer(wxVERTICAL));
    GetSizer()->Add(note_, wxSizerFlags().Expand().Border());
    GetSizer()->Add(table_, wxSizerFlags(1).Expand().Border());
    GetSizer()->Add(buttons, wxSizerFlags().Border());
}

void SimilarPage::showPatch(PatchId id, const Patch& patch) {
    constexpr std::size_t mostShown = 20;
    id_ = id;
    table_->setRows({});
    note_->setText("Looking…");
    if (!worker_) {
        worker_ = workspace_.makeWorker();
    }
    worker_->replace([this, id, patch](Catalog& catalog, const Progress&) {
        PatchIds ids;
        std::vector<TextRow> rows;
        for (const auto& [other, score] : similarPatches(catalog, patch, id, mostShown)) {
            const PatchRow row = patchRow(catalog, other);
            ids.push_back(other);
            rows.push_back({{row.label, unitLabel(row.device, row.variant), row.amp,
                             fmt::format("{:.0f}%", std::floor(100 * score))}});
        }
        return [this, ids, rows] {
            found_ = ids;
            table_->setRows(rows);
            table_->selectRow(0);
            note_->setText(ids.empty() ? "The library has nothing like it." : "The nearest by blocks and settings:");
        };
    });
}

}  // namespace patchkeep
