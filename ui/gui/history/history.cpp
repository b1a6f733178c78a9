#include <wx/button.h>
#include <wx/choice.h>
#include <wx/dialog.h>
#include <wx/sizer.h>

#include "core/compare/values.h"
#include "core/devices/slots.h"
#include "storage/definitions.h"
#include "ui/actions/editing.h"
#include "ui/gui/history/difference_view.h"
#include "ui/gui/panes.h"
#include "ui/gui/patch/parts.h"
#include "ui/gui/text.h"
#include "ui/gui/workspace.h"

namespace patchkeep {
namespace {

Patch presentedPatch(Catalog& catalog, Ref ref) {
    return presenterOf(catalog).present(loadItem(catalog, ref).patch);
}

// A resizable dialog whose only way out is Close.
class ReviewDialog : public wxDialog {
protected:
    ReviewDialog(wxWindow* parent, Workspace& workspace, std::string_view title)
        : wxDialog(wxGetTopLevelParent(parent), wxID_ANY, cellText(title), wxDefaultPosition, wxDefaultSize,
                   wxDEFAULT_DIALOG_STYLE | wxRESIZE_BORDER),
          workspace_(workspace) {}

    Workspace& workspace() { return workspace_; }

    void finish(wxSizer* sizer, std::initializer_list<wxButton*> actions) {
        auto* buttons = new wxBoxSizer(wxHORIZONTAL);
        for (wxButton* button : actions) {
            buttons->Add(button, wxSizerFlags().Border(wxRIGHT));
        }
        buttons->AddStretchSpacer();
        buttons->Add(
            new wxButton(this, wxID_CLOSE, "", wxDefaultPosition, wxDefaultSize, 0, wxDefaultValidator, "Close"));
        SetEscapeId(wxID_CLOSE);
        sizer->Add(buttons, wxSizerFlags().Expand().Border(wxTOP, FromDIP(10)));
        finishDialog(*this, sizer, {860, 620});
    }

    wxChoice* addChoice(wxSizer& sizer, const wxString& label, const std::function<void()>& onChoice) {
        wxChoice* choice = nullptr;
        addLabelled(sizer, label, [&] { return choice = new wxChoice(this, wxID_ANY); }, this);
        choice->SetMinSize({FromDIP(200), -1});
        choice->Bind(wxEVT_CHOICE, [this, onChoice](wxCommandEvent&) { workspace_.attempt(onChoice); });
        return choice;
    }

    wxFlexGridSizer* makeFields(int count) {
        auto* fields = new wxFlexGridSizer(2 * count, FromDIP(wxSize(8, 4)));
        for (int field = 0; field < count; ++field) {
            fields->AddGrowableCol(2 * field + 1);
        }
        return fields;
    }

private:
    Workspace& workspace_;
};

std::string revisionLine(const Revision& revision) {
    return fmt::format("Revision {}, {}", revision.number, localTime(revision.time));
}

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

class CompareBanksDialog : public ReviewDialog {
public:
    CompareBanksDialog(wxWindow* parent, Workspace& workspace, const std::optional<Bank>& first)
        : ReviewDialog(parent, workspace, "Compare Banks"),
          banks_(allBanks(workspace.catalog())),
          worker_(workspace.makeWorker()) {
        auto* sizer = new wxBoxSizer(wxVERTICAL);
        wxSizer* fields = makeFields(2);
        left_ = addChoice(*fields, "&Left", [this] { offerPartners(); });
        right_ = addChoice(*fields, "&Right", [this] { compare(); });
        sizer->Add(fields, wxSizerFlags().Expand().Border(wxBOTTOM, FromDIP(10)));
        sizer->Add(note_ = new Paragraph(this, "Bank note"), wxSizerFlags().Expand().Border(wxBOTTOM));
        slots_ = new TextTable(this, "Slots", {{"Slot", 2}, {"", 4}, {"", 4}, {"Change", 6}});
        slots_->Bind(wxEVT_LIST_ITEM_SELECTED, [this](wxListEvent& event) { showSlot(event.GetIndex()); });
        sizer->Add(slots_, wxSizerFlags(1).Expand().Border(wxBOTTOM, FromDIP(10)));
        sizer->Add(view_ = new DifferenceView(this), wxSizerFlags(1).Expand());
        finish(sizer, {});
        wxArrayString names;
        for (const Bank& bank : banks_) {
            names.push_back(cellText(bank.name));
        }
        left_->Set(names);
        const auto found = first ? std::ranges::find(banks_, first->id, &Bank::id) : banks_.end();
        left_->SetSelection(found == banks_.end() ? 0 : static_cast<int>(found - banks_.begin()));
        offerPartners();
    }

private:
    struct Comparison {
        std::vector<Item> left;
        std::vector<Item> right;
        std::vector<SlotDifference> differences;
        std::string error;
    };

    void offerPartners() {
        const Bank& bank = banks_.at(left_->GetSelection());
        partners_.clear();
        wxArrayString names;
        for (const Bank& other : banks_) {
            if (other.device == bank.device && other.id != bank.id) {
                partners_.push_back(other);
                names.push_back(cellText(other.name));
            }
        }
        right_->Set(names);
        right_->SetSelection(partners_.empty() ? wxNOT_FOUND : 0);
        compare();
    }

    void compare() {
        const Bank& left = banks_.at(left_->GetSelection());
        slots_->setRows({});
        view_->showNothing("");
        if (partners_.empty()) {
            worker_->replace([](Catalog&, const Progress&) { return Worker::Resume(); });
            note_->setText("There is no other bank for the " + left.device->info().label + ".");
            return;
        }
        const Bank& right = partners_.at(right_->GetSelection());
        slots_->setHeading(1, left.name);
        slots_->setHeading(2, right.name);
        note_->setText("Comparing…");
        worker_->replace([this, left, right](Catalog& catalog, const Progress&) {
            auto result = std::make_shared<Comparison>();
            try {
                result->left = presenterOf(catalog).present(bankItems(catalog, left));
                result->right = presenterOf(catalog).present(bankItems(catalog, right));
                result->differences = diffItemBanks(result->left, result->right);
            } catch (const Error& error) {
                result->error = asSentence(error.what());
            }
            return [this, result, device = left.device] {
                shown_ = std::move(*result);
                showSlots(*device);
            };
        });
    }

    void showSlots(const Device& device) {
        std::vector<TextRow> rows;
        for (const SlotDifference& each : shown_.differences) {
            const std::string from = each.from ? device.slotLabel(*each.from) : "";
            const std::string to = each.to ? device.slotLabel(*each.to) : "";
            const std::string edits = each.differences.empty() ? "" : counted(each.differences.size(), "difference");
            const std::string change = !each.from   ? "Only on the right"
                                       : !each.to   ? "Only on the left"
                                       : from != to ? "Moved to " + to + (edits.empty() ? "" : ", " + edits)
                                                    : edits;
            rows.push_back({{each.from ? from : to, each.nameBefore, each.nameAfter, change},
                            !each.from ? Tint::Good
                            : !each.to ? Tint::Bad
                                       : Tint::Changed});
        }
        note_->setText(!shown_.error.empty() ? shown_.error
                       : rows.empty()        ? "The two banks hold the same patches in the same slots."
                                             : "The banks differ in " + counted(rows.size(), "slot") + ".");
        slots_->setRows(std::move(rows));
        slots_->selectRow(0);
    }

    void showSlot(std::size_t index) {
        const SlotDifference& slot = shown_.differences.at(index);
        if (!slot.from || !slot.to) {
            view_->showNothing("Only one of the banks has this patch.");
            return;
        }
        const auto slotOf = [](const Item& item) { return item.patch.slot; };
        view_->showPatches(std::ranges::find(shown_.left, slot.from, slotOf)->patch, slot.nameBefore,
                           std::ranges::find(shown_.right, slot.to, slotOf)->patch, slot.nameAfter);
    }

    std::vector<Bank> banks_;
    std::vector<Bank> partners_;
    Comparison shown_;
    wxChoice* left_ = nullptr;
    wxChoice* right_ = nullptr;
    Paragraph* note_ = nullptr;
    TextTable* slots_ = nullptr;
    DifferenceView* view_ = nullptr;
    std::unique_ptr<Worker> worker_;
};

}  // namespace

void showHistory(wxWindow* parent, Workspace& workspace, PatchId id) {
    workspace.attempt([&] { HistoryDialog(parent, workspace, id).ShowModal(); });
}

void comparePatches(wxWindow* parent, Workspace& workspace, Ref left, Ref right) {
    workspace.attempt([&] {
        requireComparable(loadItem(workspace.catalog(), left).patch, loadItem(workspace.catalog(), right).patch);
        const int answer = ComparePatchesDialog(parent, workspace, {left, right}).ShowModal();
        if (answer == wxID_APPLY) {
            mergeIntoPatch(parent, workspace, left.patch, right.patch);
        }
    });
}

void compareBanks(wxWindow* parent, Workspace& workspace, const std::optional<Bank>& left) {
    workspace.attempt([&] {
        if (allBanks(workspace.catalog()).size() < 2) {
            fail("it takes two banks to compare; import a bank's file, back up a unit, or build one");
        }
        CompareBanksDialog(parent, workspace, left).ShowModal();
    });
}

}  // namespace patchkeep
